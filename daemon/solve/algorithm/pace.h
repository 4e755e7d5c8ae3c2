/* How `auto` spends the wallets: each pick's sharpness, and a prior over its candidates.
 *
 * Both come from the plan, the ground set and the picks so far. docs/algorithms.md explains each rule.
 */
#ifndef SOLVE_ALGORITHM_PACE_H
#define SOLVE_ALGORITHM_PACE_H

#include "solve/algorithm/plan.h"
#include "solve/algorithm/spacing.h"

struct pace {
    struct plan plan;
    uint32_t phase; /* 0, then the number of the polish sweep */
    float *priors;
    struct spacing spacing; /* for points */
};

/* Release it also after a failure. */
MUST_CHECK bool pace_init(struct pace *pace, struct plan plan, const struct run *run);
void pace_release(struct pace *pace);

/* An adviser, whose context is the pace. */
void pace_advise(void *context, const struct run *run, struct ballot *ballot);

#endif
