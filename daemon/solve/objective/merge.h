/* Fewer points for work without privacy that has no time for them all. Runs of close neighbours become one
 * counted point, so a point's gains then depend on other points: this is for public or synthetic agents only.
 */
#ifndef SOLVE_OBJECTIVE_MERGE_H
#define SOLVE_OBJECTIVE_MERGE_H

#include "solve/objective/objective.h"

/* A run holds at most 1 / `points` of all the weight, and spans at most that share of the reach. */
struct coarseness {
    double points, span;
};

/* Zero it first. It points into itself, so it must not be moved. */
struct merged {
    struct agents agents;
    double *coordinates, *weights;
    uint32_t *counts;
    uint8_t *parts;
};

/* Replaces a cohort that has over twice so many rows of points by merged ones. Fails for want of
 * memory. Release them also after a failure. */
MUST_CHECK bool merge_points(struct merged *merged, const struct objective_spec *spec,
                             struct coarseness coarseness, struct cohort *cohort);
void merged_release(struct merged *merged);

#endif
