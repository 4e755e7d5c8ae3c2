#include "solve/privacy/bins.h"

#include "base/memory.h"

#include <math.h>

enum {
    /* A table takes a point through so many levels of the tree at once. */
    SHORTCUT_DEPTH = 16,
    FEWEST_AGENTS_IN_A_TASK = 1 << 16,
    MOST_TASKS = 16,
    MOST_ROWS = 64, /* of one agent, so that no one person decides how long a count takes */
};

static const uint64_t GOLDEN_STEP = 0x9e3779b9; /* 2^32 over the golden ratio */

struct counting {
    const struct bins *bins;
    struct cohort everyone;
    const atomic_bool *stop;
    uint32_t *shortcuts; /* for each cell at SHORTCUT_DEPTH, its node or the leaf that holds it */
    size_t tasks;
    int64_t *masses; /* all the bins, for each task */
};

/* One agent's mass on its way to the bins. The proof needs only that deposit() never overdraws it. */
struct donor {
    uint32_t left; /* of each person's mass */
    int64_t people;
    int64_t *masses;
    uint32_t last_bin;
};

static inline void deposit(struct donor *donor, uint32_t bin, uint32_t mass)
{
    mass = mass < donor->left ? mass : donor->left;
    donor->left -= mass;
    donor->masses[bin < donor->last_bin ? bin : donor->last_bin] += mass * donor->people;
}

/* That share of a mass, to the nearest unit. NaN gives 0. */
static inline uint32_t part_of(uint32_t mass, double share)
{
    return share >= 1 ? mass : share > 0 ? (uint32_t)(mass * share + 0.5) : 0;
}

static inline uint32_t bin_of_point(const struct counting *counting, uint32_t dimensions, size_t row)
{
    const struct cell_bins *cells = counting->bins->cells;
    uint64_t code = 0;
    if (!frame_code(&cells->frame, dimensions, counting->everyone.agents->coordinates + row * dimensions,
                    &code))
        return UINT32_MAX;
    struct cell_node node = cells->nodes[counting->shortcuts[code >> (64 - SHORTCUT_DEPTH)]];
    for (code <<= SHORTCUT_DEPTH; node.children; code <<= 1)
        node = cells->nodes[node.children + (code >> 63)];
    return node.bin;
}

static void deposit_point(const struct counting *counting, struct donor *donor, size_t row, uint32_t mass)
{
    uint32_t dimensions = counting->bins->cells->frame.dimensions;
    deposit(donor, dimensions == 2 ? bin_of_point(counting, 2, row) : bin_of_point(counting, dimensions, row),
            mass);
}

/* From 0 to 1, and 0 for an id that is not in the ground set. */
static double worth_of_entry(const struct item_bins *bins, const struct agents *agents, uint32_t entry)
{
    if (agents->item_of_name[agents->entry_names[entry]] == NO_ITEM)
        return 0;
    double worth = bins->max_value > 0 ? agents->values[entry] / bins->max_value : 1;
    return worth >= 1 ? 1 : worth > 0 ? worth : 0;
}

/* The step at or below a size, and the share of the mass that belongs to the next one. */
static uint32_t step_of_size(double size, double *upper_share)
{
    int exponent = 0;
    double fraction = frexp(size, &exponent);
    int step = exponent - 1 + SIZE_STEP_OF_ONE;
    *upper_share = step < 0 ? 0 : step >= SIZE_STEPS - 1 ? 1 : 2 * fraction - 1;
    return step < 0 ? 0 : step >= SIZE_STEPS - 1 ? SIZE_STEPS - 2 : (uint32_t)step;
}

static void deposit_entries(const struct counting *counting, struct donor *donor, size_t row, uint32_t mass)
{
    const struct item_bins *bins = counting->bins->items;
    const struct agents *agents = counting->everyone.agents;
    uint32_t first = agents->first_entry[row], end = agents->first_entry[row + 1];
    double size = 0, so_far = 0, upper_share = 0;
    for (uint32_t entry = first; entry < end; entry++)
        size += worth_of_entry(bins, agents, entry);
    if (size == 0) {
        deposit(donor, UINT32_MAX, mass);
        return;
    }
    uint32_t step = step_of_size(size, &upper_share), upper = part_of(mass, upper_share);
    uint32_t halves[2] = {mass - upper, upper}, given[2] = {0, 0};
    for (uint32_t entry = first; entry < end; entry++) {
        double worth = worth_of_entry(bins, agents, entry);
        if (worth == 0)
            continue;
        so_far += worth;
        uint32_t level = part_of(RATING_LEVELS, worth);
        uint32_t offset = bins->level_offset[level - (level > 0)] +
                          (bins->by_item ? agents->item_of_name[agents->entry_names[entry]] : 0);
        /* Rounding the running total loses nothing, however many entries there are. */
        for (uint32_t half = 0; half < 1U + (upper > 0); half++) {
            uint32_t due = part_of(halves[half], so_far / size);
            deposit(donor, bins->size_offset[step + half] + offset, due - given[half]);
            given[half] = due;
        }
    }
}

static inline void deposit_agent(const struct counting *counting, uint32_t agent, int64_t *masses)
{
    const struct agents *agents = counting->everyone.agents;
    struct donor donor = {agents->weights ? part_of(PERSON_MASS, agents->weights[agent]) : PERSON_MASS,
                          agents->counts ? agents->counts[agent] : 1, masses, counting->bins->count - 1};
    uint32_t row = agents->first_row ? agents->first_row[agent] : agent;
    uint32_t rows = agents->first_row ? agents->first_row[agent + 1] - row : 1;
    uint32_t read = rows < MOST_ROWS ? rows : MOST_ROWS, part = read > 1 ? donor.left / read : donor.left;
    for (uint64_t at = 0; at < read; at++) {
        /* Of too many rows, one from each equal stretch, at a place that falls in with no rhythm of theirs.
         */
        size_t place =
            read == rows ? at : (at * rows + ((at * GOLDEN_STEP & UINT32_MAX) * rows >> 32)) / read;
        if (counting->bins->cells)
            deposit_point(counting, &donor, row + place, part);
        else
            deposit_entries(counting, &donor, row + place, part);
    }
}

static bool count_task(void *context, size_t task)
{
    const struct counting *counting = context;
    size_t count = counting->everyone.count, end = count * (task + 1) / counting->tasks;
    int64_t *masses = counting->masses + task * counting->bins->count;
    for (size_t at = count * task / counting->tasks; at < end; at++)
        deposit_agent(counting, cohort_member(counting->everyone, (uint32_t)at), masses);
    return !*counting->stop;
}

/* Doubles the table for each level, from its end so that it can be done in place. */
static bool build_shortcuts(struct counting *counting)
{
    const struct cell_node *nodes = counting->bins->cells->nodes;
    uint32_t *table = counting->shortcuts = NEW_ARRAY(uint32_t, 1U << SHORTCUT_DEPTH);
    for (uint32_t depth = 1; table && depth <= SHORTCUT_DEPTH; depth++) {
        for (uint32_t cell = 1U << depth; cell-- > 0;) {
            uint32_t parent = table[cell / 2];
            table[cell] = nodes[parent].children ? nodes[parent].children + cell % 2 : parent;
        }
    }
    return table != NULL;
}

static void counting_release(struct counting *counting)
{
    free_indirect(&counting->shortcuts);
    free_indirect(&counting->masses);
}

bool bins_fill(const struct bins *bins, struct cohort everyone, struct solve_control *control,
               int64_t *masses)
{
    size_t tasks = everyone.count / ((size_t)FEWEST_AGENTS_IN_A_TASK + bins->count) + 1;
    AUTO(counting_release)
    struct counting counting = {bins, everyone, &control->stop,
                                .tasks = tasks < MOST_TASKS ? tasks : MOST_TASKS};
    counting.masses = array_new(counting.tasks, bins->count * sizeof *masses);
    if (!counting.masses || (bins->cells && !build_shortcuts(&counting)) ||
        !team_run(control->team, counting.tasks, count_task, &counting))
        return false;
    for (size_t task = 0; task < counting.tasks; task++)
        for (size_t bin = 0; bin < bins->count; bin++)
            masses[bin] += counting.masses[task * bins->count + bin];
    return true;
}
