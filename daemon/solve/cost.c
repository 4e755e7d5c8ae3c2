/* Times are nanoseconds, on the machine that docs/timing.md names. */
#include "solve/cost.h"

#include "proto/limits.h"
#include "solve/objective/objective.h"

#include <math.h>
#include <time.h>

enum {
    PROBE_CELLS = 4096,
    PROBE_STEPS = 200000,
    PROBE_RUNS = 3,

    TYPICAL_ROWS = 2,
    TYPICAL_ENTRIES = 10, /* of a basket, or of one rater */
    TYPICAL_TABLE_ITEMS = 4,
};

static const double PROBE_STEP_TIME = 1.6;

/* Reading the request again, and searching noisy counts. */
static const double ITEM_TIME = 2000, COUNTS_TIME = 15e6;
/* Loading from the database, grouping by agent, and a few passes. */
static const double ROW_TIME = 100, NUMBER_TIME = 10, ENTRY_TIME = 70;
static const double STEP_TIME = 2;

/* No public fact says how many agents name a job's items. Supposing that all do, at every pick of a long job,
 * would hold a job of a tenth of a second for minutes. So the picks get at most this much for a typical
 * agent. */
static const double MOST_SPARSE_TIME = 5000;

/* One agent at the limits takes under a megabyte, which is left out. */
static const double ITEM_BYTES = 200, VALUE_BYTES = 8, VOTER_BYTES = 32, LAYER_BYTES = 4;

struct task {
    const struct objective_spec *objective;
    struct solve_quote quote;
};

/* What is read of one agent. */
struct agent_shape {
    double rows;
    double entries; /* in each row */
    bool is_typical;
};

static double processor_time(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

/* Scattered reads and writes with a little arithmetic, as in the solver's own loops. */
static double probe_step_time(void)
{
    volatile float cells[PROBE_CELLS] = {0};
    uint32_t state = 1;
    double start = processor_time();
    for (uint32_t step = 0; step < PROBE_STEPS; step++) {
        state = state * 1664525 + 1013904223;
        cells[(state >> 8) % PROBE_CELLS] = sqrtf(cells[(state >> 20) % PROBE_CELLS] + (float)step);
    }
    return (processor_time() - start) / PROBE_STEPS;
}

double cost_measure_slowness(void)
{
    double least = INFINITY;
    for (int run = 0; run < PROBE_RUNS; run++)
        least = fmin(least, probe_step_time());
    /* A quicker processor need not have quicker memory or disks, and a coarse clock may even give 0. */
    return fmax(least / PROBE_STEP_TIME, 0.5);
}

static struct agent_shape shape_of(const struct task *task, bool is_typical)
{
    double rows = is_typical ? TYPICAL_ROWS : MOST_ROWS_READ;
    switch (task->objective->kind) {
    case KIND_POINTS:
        return (struct agent_shape){rows, 0, is_typical};
    case KIND_EDGES:
        return (struct agent_shape){rows, 2, is_typical};
    case KIND_TABLES:
        return (struct agent_shape){rows, is_typical ? TYPICAL_TABLE_ITEMS : LIMIT_TABLE_ITEMS, is_typical};
    default:
        return (struct agent_shape){1, is_typical ? TYPICAL_ENTRIES : MOST_ENTRIES_READ, is_typical};
    }
}

static double numbers_in_row(const struct objective_spec *objective, struct agent_shape shape)
{
    return objective->kind == KIND_POINTS    ? objective->dimensions
           : objective->kind == KIND_TABLES  ? exp2(shape.entries)
           : objective->kind == KIND_RATINGS ? shape.entries
                                             : 0;
}

static double picks_time(const struct task *task, struct agent_shape shape)
{
    const struct workload *work = &task->quote.workload;
    struct pick_shape pick = {fmax(task->quote.rank, 1), shape.entries, 0, shape.is_typical};
    double whole = objective_row_time(task->objective, pick);
    pick.layers = work->climb_picks;
    double climbing = work->samples > 0
                          ? whole * work->samples * (1 + (double)work->picks / task->objective->items)
                          : objective_row_time(task->objective, pick);
    double time = shape.rows * ((work->picks - work->climb_picks) * whole + work->climb_picks * climbing);
    return shape.is_typical && task->objective->kind != KIND_POINTS ? fmin(time, MOST_SPARSE_TIME) : time;
}

static double pass_time(const struct task *task, struct agent_shape shape)
{
    double steps = task->objective->dimensions *
                   (task->quote.workload.picks ? task->quote.workload.valued : task->quote.rank);
    return shape.rows * (ROW_TIME + NUMBER_TIME * numbers_in_row(task->objective, shape) +
                         ENTRY_TIME * shape.entries + STEP_TIME * steps);
}

static double heaviest_time(const struct task *task)
{
    struct agent_shape shape = shape_of(task, false);
    if (task->quote.workload.picks == 0)
        shape.rows = MOST_READ_FOR_A_FIGURE / fmax(shape.entries, 1);
    return pass_time(task, shape) + picks_time(task, shape);
}

static struct growth bytes_of(const struct task *task)
{
    const struct objective_spec *objective = task->objective;
    struct agent_shape shape = shape_of(task, true);
    double values = numbers_in_row(objective, shape) + shape.entries;
    double layers =
        objective->kind == KIND_POINTS ? fmin(task->quote.workload.climb_picks, objective->items) : 0;
    double each_item = ITEM_BYTES + VALUE_BYTES * objective->dimensions + 2 * task->quote.workload.samples;
    return (struct growth){
        .fixed = objective->items * each_item,
        .each_agent = shape.rows * VALUE_BYTES * (1 + values),
        .each_sampled = shape.rows * (VOTER_BYTES + VALUE_BYTES * values + LAYER_BYTES * layers),
    };
}

struct cost cost_of(const struct objective_spec *objective, const struct solve_quote *quote, double slowness)
{
    const struct task task = {objective, *quote};
    struct agent_shape typical = shape_of(&task, true);
    double scale = slowness / 1e9, heaviest = heaviest_time(&task);
    double request = COUNTS_TIME + objective->items * ITEM_TIME +
                     quote->workload.picks * objective_pick_time(objective, typical_pick(1), 0);
    return (struct cost){
        .seconds = {scale * (request + heaviest), scale * pass_time(&task, typical),
                    scale * picks_time(&task, typical)},
        .bytes = bytes_of(&task),
        .most_sampled = quote->workload.picks ? quote->workload.most_sampled : INFINITY,
        .heaviest_seconds = scale * heaviest,
    };
}

static double grown(struct growth growth, double agents, double most_sampled)
{
    return growth.fixed + growth.each_agent * agents + growth.each_sampled * fmin(agents, most_sampled);
}

double cost_seconds(const struct cost *cost, double agents)
{
    return grown(cost->seconds, agents, cost->most_sampled);
}

double cost_bytes(const struct cost *cost, double agents)
{
    return grown(cost->bytes, agents, cost->most_sampled);
}
