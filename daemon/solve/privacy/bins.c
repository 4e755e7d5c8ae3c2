#include "solve/privacy/bins.h"

#include "base/memory.h"
#include "solve/simd.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* A table takes a point through up to so many levels of the tree at once. */
    DEEPEST_SHORTCUT = 16,
    FEWEST_ROWS_IN_A_TASK = 1 << 13,
    MOST_TASKS = 16,
    BATCH_ROWS = 128,
    /* A rating is a whole number of so many parts of the largest. */
    WORTH_ONE = 1 << 20,
};

struct counting {
    const struct bins *bins;
    const struct voters *voters;
    const atomic_bool *stop;
    uint32_t shortcut_depth;
    uint32_t *shortcuts; /* for each cell at that depth, its node or the leaf that holds it */
    size_t tasks;
    int64_t *masses; /* all the bins, for each task */
};

/* One row's mass on its way to the bins. The proof needs only that deposit() never overdraws it. */
struct donor {
    uint32_t left; /* for each of the row's people */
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

/* That share of a whole number, to the nearest unit. NaN gives 0. */
static inline uint32_t part_of(uint32_t whole, double share)
{
    return share >= 1 ? whole : share > 0 ? (uint32_t)(whole * share + 0.5) : 0;
}

/* Up to WORTH_ONE, and 0 for an id that is not in the ground set. */
static inline uint32_t worth_of_entry(const struct item_bins *bins, const struct agents *agents,
                                      uint32_t entry)
{
    if (agents->item_of_name[agents->entry_names[entry]] == NO_ITEM)
        return 0;
    return bins->max_value > 0 ? part_of(WORTH_ONE, agents->values[entry] / bins->max_value) : WORTH_ONE;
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

/* The order of a row's entries can depend on other agents, through the dictionary. So the size is a sum of
 * integers, and each entry's part is rounded down by itself. */
static void deposit_entries(const struct counting *counting, struct donor *donor, size_t row)
{
    const struct item_bins *bins = counting->bins->items;
    const struct agents *agents = counting->voters->rows.agents;
    uint32_t first = agents->first_entry[row], end = agents->first_entry[row + 1];
    uint64_t size = 0;
    for (uint32_t entry = first; entry < end; entry++)
        size += worth_of_entry(bins, agents, entry);
    if (size == 0) {
        deposit(donor, UINT32_MAX, donor->left);
        return;
    }
    double upper_share = 0;
    uint32_t step = step_of_size((double)size / WORTH_ONE, &upper_share),
             upper = part_of(donor->left, upper_share);
    size = (uint64_t)fmin(fmax((double)size, bins->least_size * WORTH_ONE), 0x1p62);
    /* The mass for each unit of worth, at the two steps, with 32 bits of fraction. */
    uint64_t rates[2] = {((uint64_t)(donor->left - upper) << 32) / size, ((uint64_t)upper << 32) / size};
    for (uint32_t entry = first; entry < end; entry++) {
        uint32_t worth = worth_of_entry(bins, agents, entry);
        if (worth == 0)
            continue;
        uint32_t level = (worth * RATING_LEVELS + WORTH_ONE / 2) / WORTH_ONE;
        uint32_t offset = bins->level_offset[level - (level > 0)] +
                          (bins->by_item ? agents->item_of_name[agents->entry_names[entry]] : 0);
        deposit(donor, bins->size_offset[step] + offset, (uint32_t)(rates[0] * worth >> 32));
        if (upper > 0)
            deposit(donor, bins->size_offset[step + 1] + offset, (uint32_t)(rates[1] * worth >> 32));
    }
    deposit(donor, UINT32_MAX, donor->left);
}

static inline struct donor donor_at(const struct voters *voters, size_t at, struct donor whole)
{
    if (voters->list) {
        whole.left = part_of(PERSON_MASS, voters->list[at].weight) / voters->list[at].rows;
        whole.people = voters->list[at].people;
    }
    return whole;
}

SIMD_BODY void encode(struct frame frame, uint32_t dimensions, struct cohort rows, struct row_span span,
                      uint64_t *restrict codes)
{
    double gathered[BATCH_ROWS * FRAME_AXES];
    const double *all = rows.agents->coordinates;
    /* A sample's rows lie far apart, so the next batch is fetched while this one goes down the tree. */
    for (size_t at = span.first + span.count;
         rows.members && at < span.first + 2 * span.count && at < rows.count; at++)
        __builtin_prefetch(all + (size_t)rows.members[at] * dimensions);
    for (size_t at = 0; rows.members && at < span.count; at++)
        for (size_t axis = 0; axis < dimensions; axis++)
            gathered[at * dimensions + axis] = all[(size_t)rows.members[span.first + at] * dimensions + axis];
    const double *points = rows.members ? gathered : all + (size_t)span.first * dimensions;
    for (size_t at = 0; at < span.count; at++)
        codes[at] = frame_code(&frame, dimensions, points + at * dimensions);
}

static SIMD_AVX2 void encode_plane_avx2(const struct frame *frame, struct cohort rows, struct row_span span,
                                        uint64_t *codes)
{
    encode(*frame, 2, rows, span, codes);
}

static SIMD_AVX512 void encode_plane_avx512(const struct frame *frame, struct cohort rows,
                                            struct row_span span, uint64_t *codes)
{
    encode(*frame, 2, rows, span, codes);
}

static void find_bins(const struct counting *counting, struct row_span span, uint32_t *restrict bins)
{
    const struct frame *frame = &counting->bins->cells->frame;
    const struct cell_node *nodes = counting->bins->cells->nodes;
    const uint32_t *shortcuts = counting->shortcuts, depth = counting->shortcut_depth;
    uint64_t codes[BATCH_ROWS];
    if (frame->dimensions == 2 && simd_has_avx512())
        encode_plane_avx512(frame, counting->voters->rows, span, codes);
    else if (frame->dimensions == 2 && simd_has_avx2())
        encode_plane_avx2(frame, counting->voters->rows, span, codes);
    else
        encode(*frame, frame->dimensions, counting->voters->rows, span, codes);
    for (uint32_t at = 0; at < span.count; at++) {
        struct cell_node node = {0, UINT32_MAX};
        if (codes[at] != FRAME_OUTSIDE)
            node = nodes[shortcuts[codes[at] >> (64 - depth)]];
        for (uint64_t code = codes[at] << depth; node.children; code <<= 1)
            node = nodes[node.children + (code >> 63)];
        bins[at] = node.bin;
    }
}

/* In batches, so that no row's reading waits to learn where the row before it was written. */
static void deposit_points(const struct counting *counting, struct row_span span, struct donor whole)
{
    const struct voters voters = *counting->voters;
    uint32_t bins[BATCH_ROWS];
    for (uint32_t done = 0; done < span.count; done += BATCH_ROWS) {
        struct row_span batch = {span.first + done,
                                 span.count - done < BATCH_ROWS ? span.count - done : BATCH_ROWS};
        find_bins(counting, batch, bins);
        for (uint32_t at = 0; at < batch.count; at++) {
            struct donor donor = donor_at(&voters, batch.first + at, whole);
            deposit(&donor, bins[at], donor.left);
        }
    }
}

static bool count_task(void *context, size_t task)
{
    const struct counting *counting = context;
    const struct bins *bins = counting->bins;
    const struct voters *voters = counting->voters;
    uint32_t first = (uint32_t)(voters->rows.count * task / counting->tasks);
    struct row_span span = {first, (uint32_t)(voters->rows.count * (task + 1) / counting->tasks) - first};
    struct donor whole = {PERSON_MASS, 1, counting->masses + task * bins->count, bins->count - 1};
    if (bins->cells)
        deposit_points(counting, span, whole);
    for (uint32_t at = first; !bins->cells && at < first + span.count; at++) {
        struct donor donor = donor_at(voters, at, whole);
        deposit_entries(counting, &donor, cohort_member(voters->rows, at));
    }
    return !*counting->stop;
}

/* Set by set, so a row's progress is kept between the passes. */
static bool deposit_chain(const struct counting *counting, int64_t *masses)
{
    const struct chain_bins *chain = counting->bins->chain;
    uint32_t rows = counting->voters->rows.count;
    struct donor whole = {PERSON_MASS, 1, masses, counting->bins->count - 1};
    AUTO_FREE double *values = NEW_ARRAY(double, rows), *before = NEW_ARRAY(double, rows);
    AUTO_FREE uint32_t *given = NEW_ARRAY(uint32_t, rows);
    for (uint32_t set = 0; set < chain->count; set++) {
        if (!values || !before || !given ||
            !objective_row_values(chain->objective, counting->voters->rows, chain->sets[set], counting->stop,
                                  values))
            return false;
        for (uint32_t at = 0; at < rows; at++) {
            struct donor donor = donor_at(counting->voters, at, whole);
            double change = values[at] - before[at];
            uint32_t own = donor.left;
            donor.left -= given[at];
            deposit(&donor, change < 0 ? chain->count + set : set,
                    part_of(own, chain->falls ? fabs(change) / 2 : change));
            if (set + 1 == chain->count)
                deposit(&donor, UINT32_MAX, donor.left);
            given[at] = own - donor.left;
            before[at] = values[at];
        }
    }
    return true;
}

static bool deposit_at_anchors(const struct bins *bins, const struct voters *voters,
                               struct solve_control *control, int64_t *masses)
{
    const uint32_t *bin_of_anchor = bins->anchors->bin_of_anchor;
    if (!nearest_find(bins->memo, bins->anchors->anchors, voters->rows, control))
        return false;
    for (uint32_t at = 0; at < voters->rows.count; at++) {
        struct nearest nearest = bins->memo->of_row[cohort_member(voters->rows, at)];
        struct donor donor = donor_at(voters, at, (struct donor){PERSON_MASS, 1, masses, bins->count - 1});
        if (!bin_of_anchor)
            deposit(&donor, 0, part_of(donor.left, (double)nearest.worth / GAIN_ONE));
        deposit(&donor,
                nearest.worth <= 0 ? UINT32_MAX
                : bin_of_anchor    ? bin_of_anchor[nearest.item]
                                   : 1,
                donor.left);
    }
    return true;
}

/* Doubles the table for each level, from its end so that it can be done in place. */
static bool build_shortcuts(struct counting *counting)
{
    const struct cell_node *nodes = counting->bins->cells->nodes;
    counting->shortcut_depth = 1;
    while (counting->shortcut_depth < DEEPEST_SHORTCUT &&
           counting->voters->rows.count >> counting->shortcut_depth)
        counting->shortcut_depth++;
    uint32_t *table = counting->shortcuts = NEW_ARRAY(uint32_t, 1U << counting->shortcut_depth);
    for (uint32_t depth = 1; table && depth <= counting->shortcut_depth; depth++) {
        for (uint32_t cell = 1U << depth; cell-- > 0;) {
            uint32_t parent = table[cell / 2];
            table[cell] = nodes[parent].children ? nodes[parent].children + cell % 2 : parent;
        }
    }
    return table != NULL;
}

static void counting_release(struct counting *counting)
{
    free(counting->shortcuts);
    free(counting->masses);
}

bool bins_fill(const struct bins *bins, const struct voters *voters, struct solve_control *control,
               int64_t *masses)
{
    size_t tasks = voters->rows.count / ((size_t)FEWEST_ROWS_IN_A_TASK + bins->count) + 1;
    AUTO(counting_release)
    struct counting counting = {bins, voters, &control->stop,
                                .tasks = tasks < MOST_TASKS ? tasks : MOST_TASKS};
    if (bins->anchors)
        return deposit_at_anchors(bins, voters, control, masses);
    if (bins->chain)
        return deposit_chain(&counting, masses);
    counting.masses = array_new(counting.tasks, bins->count * sizeof *masses);
    if (!counting.masses || (bins->cells && !build_shortcuts(&counting)) ||
        !team_run(control->team, counting.tasks, count_task, &counting))
        return false;
    for (size_t task = 0; task < counting.tasks; task++)
        for (size_t bin = 0; bin < bins->count; bin++)
            masses[bin] += counting.masses[task * bins->count + bin];
    return true;
}
