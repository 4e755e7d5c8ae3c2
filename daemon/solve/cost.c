/* Times are nanoseconds, on the machine that docs/timing.md names. */
#include "solve/cost.h"

#include "proto/limits.h"
#include "solve/objective/metric.h"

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

/* Reading the request again, scoring each candidate of a pick, and searching noisy counts. */
static const double ITEM_TIME = 2000, CANDIDATE_TIME = 60, COUNTS_TIME = 15e6;
/* Loading from the database, grouping by agent, and a few passes. */
static const double ROW_TIME = 100, NUMBER_TIME = 10, ENTRY_TIME = 70;
static const double STEP_TIME = 2;

/* No public fact says how many agents name a job's items. Supposing that all do, at every pick of a long job,
 * would hold a job of a tenth of a second for minutes. So the picks get at most this much for a typical
 * agent. */
static const double MOST_SPARSE_TIME = 5000;

/* One agent at the limits takes under a megabyte, which is left out. */
static const double ITEM_BYTES = 200, VALUE_BYTES = 8, VOTER_BYTES = 32, LAYER_BYTES = 4;

struct workload {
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

static struct agent_shape shape_of(const struct workload *workload, bool is_typical)
{
    double rows = is_typical ? TYPICAL_ROWS : MOST_ROWS_READ;
    switch (workload->objective->kind) {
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

/* One row's part in a pick that scores every item. In a few dimensions, a site visits only the rows that are
 * nearer to it than to those already chosen. */
static double point_pick_time(const struct workload *workload, struct agent_shape shape, bool is_climb)
{
    double dimensions = metric_dimensions(workload->objective), rank = fmax(workload->quote.rank, 1);
    double visited = shape.is_typical && dimensions <= 3 ? fmin(1, 3 / rank) : 1;
    double layers = is_climb ? fmin(workload->quote.climb_picks, shape.is_typical ? 6 : INFINITY) : 0;
    return workload->objective->items * visited * (0.06 * dimensions + 0.04 * layers);
}

/* In a climb, gains depend on the row's entries that are partly chosen. Where all entries are alike, that is
 * worked out once for the row, and only when the pick is one of them. */
static double sparse_pick_time(const struct workload *workload, struct agent_shape shape, bool is_climb)
{
    const struct objective_spec *objective = workload->objective;
    double entries = fmin(shape.entries, objective->items), held = fmin(entries, workload->quote.climb_picks);
    if (objective->kind == KIND_TABLES)
        return entries * (30 + (is_climb ? 1.5 * exp2(held) : 0));
    if (!is_climb)
        return entries * 2;
    if (objective->kind == KIND_RATINGS)
        return entries * (10 + held * (objective->type == OBJECTIVE_BEST_RATING ? 2.5 : 150));
    double touched = shape.is_typical ? entries / objective->items : 1;
    return entries * 3 + touched * held * (10 + 3 * fmin(objective->cap, held));
}

static double picks_time(const struct workload *workload, struct agent_shape shape)
{
    const struct solve_quote *quote = &workload->quote;
    bool is_points = workload->objective->kind == KIND_POINTS;
    double (*pick_time)(const struct workload *, struct agent_shape, bool) =
        is_points ? point_pick_time : sparse_pick_time;
    double whole = pick_time(workload, shape, false);
    double climbing = quote->samples > 0
                          ? whole * quote->samples * (1 + (double)quote->picks / workload->objective->items)
                          : pick_time(workload, shape, true);
    double time = shape.rows * ((quote->picks - quote->climb_picks) * whole + quote->climb_picks * climbing);
    return shape.is_typical && !is_points ? fmin(time, MOST_SPARSE_TIME) : time;
}

static double pass_time(const struct workload *workload, struct agent_shape shape)
{
    double steps = workload->quote.picks ? 0 : (double)workload->quote.rank * workload->objective->dimensions;
    return shape.rows * (ROW_TIME + NUMBER_TIME * numbers_in_row(workload->objective, shape) +
                         ENTRY_TIME * shape.entries + STEP_TIME * steps);
}

static double heaviest_time(const struct workload *workload)
{
    struct agent_shape shape = shape_of(workload, false);
    if (workload->quote.picks == 0)
        shape.rows = MOST_READ_FOR_A_FIGURE / fmax(shape.entries, 1);
    return pass_time(workload, shape) + picks_time(workload, shape);
}

static struct growth bytes_of(const struct workload *workload)
{
    const struct objective_spec *objective = workload->objective;
    struct agent_shape shape = shape_of(workload, true);
    double values = numbers_in_row(objective, shape) + shape.entries;
    double layers = objective->kind == KIND_POINTS ? fmin(workload->quote.climb_picks, objective->items) : 0;
    double each_item = ITEM_BYTES + VALUE_BYTES * objective->dimensions + 2 * workload->quote.samples;
    return (struct growth){
        .fixed = objective->items * each_item,
        .each_agent = shape.rows * VALUE_BYTES * (1 + values),
        .each_sampled = shape.rows * (VOTER_BYTES + VALUE_BYTES * values + LAYER_BYTES * layers),
    };
}

struct cost cost_of(const struct objective_spec *objective, const struct solve_quote *quote, double slowness)
{
    const struct workload workload = {objective, *quote};
    struct agent_shape typical = shape_of(&workload, true);
    double scale = slowness / 1e9, heaviest = heaviest_time(&workload);
    double request = COUNTS_TIME + objective->items * (ITEM_TIME + CANDIDATE_TIME * quote->picks);
    return (struct cost){
        .seconds = {scale * (request + heaviest), scale * pass_time(&workload, typical),
                    scale * picks_time(&workload, typical)},
        .bytes = bytes_of(&workload),
        .most_sampled = quote->picks ? quote->most_sampled : INFINITY,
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
