/* Public bins, and the exact mass of the agents in each. Only histogram.c may fill them with private agents.
 *
 * Bins are plain data, so no code from outside this folder sees an agent. Each person has a mass of at most
 * PERSON_MASS, and how it is divided among the bins depends on that person's rows alone. So whatever the bins
 * are, one person more or less moves the masses by at most PERSON_MASS in all.
 */
#ifndef SOLVE_PRIVACY_BINS_H
#define SOLVE_PRIVACY_BINS_H

#include "solve/privacy/frame.h"
#include "solve/privacy/nearest.h"
#include "solve/privacy/voters.h"
#include "solve/solve.h"

enum {
    PERSON_MASS = GAIN_ONE,

    /* A row's size is its number of items in the ground set, or the sum of their ratings over the largest
     * possible rating. Step s stands for the size 2^(s - SIZE_STEP_OF_ONE). */
    SIZE_STEPS = 16,
    SIZE_STEP_OF_ONE = 5,
    /* Level l stands for (l + 1) tenths of the largest rating. A basket's items are all at the top level. */
    RATING_LEVELS = 10,
};

/* A binary tree over a frame. Node 0 is the whole frame, and the children of a node are its two halves. */
struct cell_node {
    uint32_t children; /* the first of the two, which come later in the array; 0 for a leaf */
    uint32_t bin;      /* of a leaf */
};

/* A row goes to the bin of the leaf that holds its point. */
struct cell_bins {
    struct frame frame;
    const struct cell_node *nodes;
};

/* A row goes to the bin of its nearest anchor. With no `bin_of_anchor`, bin 0 takes the share that this
 * anchor is worth to it, and bin 1 the rest. */
struct anchor_bins {
    const struct objective_spec *anchors; /* which must not change while the curator lives */
    const uint32_t *bin_of_anchor;
};

/* A row is divided between the two steps around its size, so that their mean is that size, and then among its
 * items in proportion to their ratings. Each part goes to the sum of the three offsets. */
struct item_bins {
    uint32_t size_offset[SIZE_STEPS];
    uint32_t level_offset[RATING_LEVELS];
    bool by_item;     /* the item's number is the third offset */
    double max_value; /* of a rating; 0 for baskets */
    /* A smaller row gives each item only what a row of this size would, so that all their votes weigh alike.
     */
    double least_size;
};

/* Bin j takes what a row's value rises by from set j - 1 to set j, where it starts from 0. With `falls`, bin
 * `count` + j takes what it falls by, and both take only half, so that the mass lasts for a rise and a fall.
 */
struct chain_bins {
    const struct objective_spec *objective;
    const struct item_list *sets; /* each of distinct items */
    uint32_t count;
    bool falls;
};

/* Counts each part of the people apart, in runs of a layout's bins. Bin b of part p is number p * count + b,
 * and a run has the numbers from the end of the run before it up to its own. They must ascend, and take in
 * all. */
struct runs {
    uint32_t *ends;
    uint32_t count;
};

/* One of the layouts is set. The last bin also takes all that has no other: points outside the frame or
 * beyond every anchor, rows that name no item, and what a row or a chain leaves. */
struct bins {
    uint32_t count;
    const struct cell_bins *cells;
    const struct item_bins *items;
    const struct chain_bins *chain;
    const struct anchor_bins *anchors;
    struct runs runs;          /* if there are any, it is these that are released */
    struct nearest_memo *memo; /* set by the curator */
};

static inline uint32_t bins_released(const struct bins *bins)
{
    return bins->runs.count ? bins->runs.count : bins->count;
}

/* Adds each bin's mass to `masses`. Fails for want of memory or when stopped. */
MUST_CHECK bool bins_fill(const struct bins *bins, const struct voters *voters, struct solve_control *control,
                          int64_t *masses);

#endif
