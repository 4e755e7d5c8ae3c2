/* Made-up agents that stand for a dataset: points, or rows of items, each for a share of the people. They are
 * worked out from noisy counts alone, so any algorithm may read them without noise. */
#ifndef SOLVE_SURVEY_SYNTHETIC_H
#define SOLVE_SURVEY_SYNTHETIC_H

#include "base/attributes.h"
#include "solve/agents.h"
#include "solve/privacy/curator.h"

#include <stdbool.h>

/* The count that stands for all the people. Those who matter to no item have no row. */
#define SYNTHETIC_PEOPLE (UINT32_C(1) << 30)

/* In the end, a cell is halved if it holds more than so many noise scales of people. Halving a run of
 * anchors narrows it far less than halving a square does, so there each half must hold that many. */
#define CELL_SCALES 3.0

/* The arrays are those of `struct agents`, and an entry is an item's number. Zero it first. */
struct synthetic {
    double people; /* for whom the rows stand, with noise, and by their weights; 0 if it is not known */
    uint32_t rows;
    uint32_t *counts;
    double *coordinates;
    /* Of the counted cell that each point lies in, within which its place is a guess. For an anchor, how far
     * people usually are from theirs: by l2, unless it is in the metric of the one job that they serve. */
    double *widths;
    bool is_in_metric;
    double crowding; /* if it was counted: the chance that two people have the same anchor */
    uint32_t *first_entry;
    uint32_t *entries;
    double *values;
    uint32_t *item_of_entry; /* each entry itself, until a stored sketch is matched to a job's items */

    double noise; /* the scale of the last count, in people; 0 if it is not known */
    /* Points, if groups were counted: each one's people in runs of the rows, and then in a run of their own
     * for those who have no row. */
    struct runs runs;
    double *people_in_run;
    uint8_t *parts; /* these two are set once it is divided */
    double *rowless;
};

/* These make room in a zeroed one, which must be released also after a failure. They leave `rows` at 0. */
MUST_CHECK bool synthetic_reserve_points(struct synthetic *synthetic, size_t rows, uint32_t dimensions);
MUST_CHECK bool synthetic_reserve_entries(struct synthetic *synthetic, size_t rows, size_t entries,
                                          uint32_t items, bool rated);
void synthetic_release(struct synthetic *synthetic);

/* The people whom a division keeps, with rows for each part. Within a run, a group's people lie as everyone's
 * do. It has no rows if they cannot be told from nobody. Release it also after a failure. */
MUST_CHECK bool synthetic_divide(const struct synthetic *all, const struct division *division,
                                 uint32_t dimensions, struct synthetic *divided);

/* The count for a share of all the people. */
uint32_t synthetic_count(double share);

struct agents synthetic_agents(const struct synthetic *synthetic);

#endif
