/* Fewer points for a continuous climb without privacy, in which every point costs as much as many do in a
 * greedy. Runs of close neighbours become one counted point, so a point's gains then depend on other points:
 * this is for public data only.
 *
 * A run holds at most 1/MERGED_POINTS of all the weight, and no point moves by more than 1/64 of the reach.
 */
#ifndef SOLVE_OBJECTIVE_MERGE_H
#define SOLVE_OBJECTIVE_MERGE_H

#include "solve/objective/objective.h"

enum {
    MERGED_POINTS = 1 << 15
};

/* Zero it first. It points into itself, so it must not be moved. */
struct merged {
    struct agents agents;
    double *coordinates, *weights;
    uint32_t *counts;
};

/* Replaces a cohort that has over four times MERGED_POINTS rows of points by merged ones. Fails for want of
 * memory. Release them also after a failure. */
MUST_CHECK bool merge_points(struct merged *merged, const struct objective_spec *spec, struct cohort *cohort);
void merged_release(struct merged *merged);

#endif
