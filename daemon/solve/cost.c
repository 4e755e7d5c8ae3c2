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

    MOST_RECOUNTS = 50, /* of an item in one phase, where old scores serve as bounds */
    FEW_AGENTS = 1000,
    USUAL_ENTRIES = 5,
    USUAL_TABLE_ITEMS = 4, /* whose values make one unit of length */
};

static const double PROBE_STEP_TIME = 1.6;

/* Reading the request again, the noise on one bin of a count, and valuing a point by one item. */
static const double ITEM_TIME = 2000, BIN_TIME = 1000, DISTANCE_TIME = 6;

/* Along a network: joining a usual row to it, and the slowest; and searching past one link. */
static const double SNAP_TIME = 400, SLOWEST_SNAP_TIME = 6000, SEARCH_TIME = 60;

/* For each row, and for each number or entry in it. */
struct rate {
    double row, cell;
};

/* Loading has an entry in a row of its own, as a file with a line for each has. */
static const struct rate LOAD_TIME = {90, 8}, PASS_TIME = {15, 5}, OPEN_TIME = {100, 30};
static const struct rate PLAIN_LOAD_TIME = {25, 8};
static const struct rate LOAD_BYTES = {32, 16}, READ_BYTES = {48, 16};
static const double ITEM_BYTES = 200, LAYER_BYTES = 4, LINK_BYTES = 12;

/* So much of one agent. */
struct shape {
    double rows;
    double entries; /* in each row */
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

static bool has_one_row(const struct cost *cost)
{
    return cost->objective->kind == KIND_BASKETS || cost->objective->kind == KIND_RATINGS;
}

struct census cost_usual_size(const struct cost *cost, double agents)
{
    return (struct census){agents, agents * (has_one_row(cost) ? USUAL_ENTRIES : 1)};
}

static struct shape read_of(const struct cost *cost, double length, double most_rows)
{
    enum dataset_kind kind = cost->objective->kind;
    if (has_one_row(cost))
        return (struct shape){1, fmin(length, MOST_ENTRIES_READ)};
    return (struct shape){fmin(length, most_rows), kind == KIND_POINTS  ? 0
                                                   : kind == KIND_EDGES ? 2
                                                                        : USUAL_TABLE_ITEMS};
}

static double at_rate(const struct cost *cost, struct rate rate, struct shape shape)
{
    enum dataset_kind kind = cost->objective->kind;
    double numbers = kind == KIND_POINTS    ? cost->objective->dimensions
                     : kind == KIND_TABLES  ? exp2(shape.entries) / 4
                     : kind == KIND_RATINGS ? shape.entries
                                            : 0;
    return shape.rows * (rate.row + rate.cell * (numbers + shape.entries));
}

static double loading(const struct cost *cost, struct rate rate, double length)
{
    return length * at_rate(cost, rate, read_of(cost, 1, 1));
}

/* Only a figure has no bins. */
static double counts_time(const struct cost *cost, const struct workload *work, double length)
{
    struct shape shape = read_of(cost, length, work->bins > 0 ? MOST_ROWS_READ : MOST_READ_FOR_A_FIGURE);
    double dimensions = cost->objective->dimensions;
    double valuing = dimensions > 0 ? shape.rows * work->valued * (DISTANCE_TIME + dimensions / 2) : 0;
    if (cost->objective->travel && work->valued > 0)
        valuing = shape.rows * work->passes * (isinf(length) ? SLOWEST_SNAP_TIME : SNAP_TIME);
    if (work->anchors > 0) {
        /* Each pass draws other rows of a long agent. */
        shape.rows = fmax(shape.rows, read_of(cost, length, MOST_ROWS_READ * work->passes).rows);
        valuing += at_rate(cost, OPEN_TIME, shape) + shape.rows * work->anchors * (1 + 0.06 * dimensions);
    }
    return work->passes * at_rate(cost, PASS_TIME, shape) + valuing;
}

static double picks_time(const struct cost *cost, const struct workload *work, struct shape shape,
                         bool is_typical)
{
    if (work->picks == 0)
        return 0;
    struct pick_shape pick = {fmax(cost->rank, 1), shape.entries, 0, is_typical};
    double whole = objective_row_time(cost->objective, pick);
    pick.layers = work->climb_picks;
    double climbing = work->samples > 0
                          ? whole * work->samples * (1 + (double)work->picks / cost->objective->items)
                          : objective_row_time(cost->objective, pick);
    if (is_typical && cost->objective->kind != KIND_POINTS &&
        objective_diminishes(cost->objective, UNIT_STEP))
        whole *= fmin(1, MOST_RECOUNTS / pick.rank);
    double scoring = (work->picks - work->climb_picks) * whole + work->climb_picks * climbing;
    double snapping = !cost->objective->travel ? 0 : is_typical ? SNAP_TIME : SLOWEST_SNAP_TIME;
    return at_rate(cost, OPEN_TIME, shape) + shape.rows * (snapping + scoring * (1 - work->unscored));
}

double cost_worst_agent_seconds(const struct cost *cost, const struct workload *work)
{
    struct shape shape = read_of(cost, INFINITY, MOST_ROWS_READ);
    if (cost->objective->kind == KIND_TABLES)
        shape.entries = LIMIT_TABLE_ITEMS;
    double reading = loading(cost, LOAD_TIME, MOST_READ_FOR_A_FIGURE) + counts_time(cost, work, INFINITY);
    return cost->slowness / 1e9 * (reading + picks_time(cost, work, shape, false));
}

/* A few agents are allowed for in full, since they may stand for many people each. */
static double sampled(const struct cost *cost, const struct workload *work, struct census size)
{
    double kept = cost->has_counts ? size.agents : fmax(size.agents * (1 - work->left_out), FEW_AGENTS);
    return fmin(fmin(kept, size.agents), work->most_sampled);
}

double cost_seconds(const struct cost *cost, const struct workload *work, struct census size)
{
    const struct objective_spec *objective = cost->objective;
    double length = size.length / fmax(size.agents, 1);
    double request = objective->items * ITEM_TIME + work->bins * BIN_TIME;
    request += SEARCH_TIME * fmin(work->passes * objective->links, work->valued * objective->links_reached) +
               objective->links;
    if (work->picks > 0)
        request += work->picks * objective_pick_time(objective, typical_pick(1), 0);
    struct shape picked =
        read_of(cost, length, work->rows && !cost->has_counts ? work->rows : MOST_ROWS_READ);
    double agents = loading(cost, cost->is_plain ? PLAIN_LOAD_TIME : LOAD_TIME, size.length) +
                    size.agents * counts_time(cost, work, length) +
                    sampled(cost, work, size) * picks_time(cost, work, picked, true);
    return cost->slowness / 1e9 * (request + agents) + cost_worst_agent_seconds(cost, work);
}

/* One agent at the limits takes a few megabytes at the most, which are left out. */
double cost_bytes(const struct cost *cost, const struct workload *work, struct census size)
{
    const struct objective_spec *objective = cost->objective;
    struct shape shape = read_of(cost, size.length / fmax(size.agents, 1), MOST_ROWS_READ);
    double layers = objective->kind == KIND_POINTS ? fmin(work->climb_picks, objective->items) : 0;
    return objective->items * (ITEM_BYTES + 8.0 * objective->dimensions + 2 * work->samples +
                               LINK_BYTES * objective->links_reached) +
           LINK_BYTES * objective->links + loading(cost, LOAD_BYTES, size.length) +
           sampled(cost, work, size) * (at_rate(cost, READ_BYTES, shape) + shape.rows * layers * LAYER_BYTES);
}
