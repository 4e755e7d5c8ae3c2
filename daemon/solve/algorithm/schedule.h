/* How `auto` spends the wallets: each pick's sharpness, and a prior over its candidates.
 *
 * Both come from the plan, the ground set and the picks so far. docs/algorithms.md explains each rule.
 */
#ifndef SOLVE_ALGORITHM_SCHEDULE_H
#define SOLVE_ALGORITHM_SCHEDULE_H

#include "solve/algorithm/plan.h"
#include "solve/algorithm/spacing.h"

struct schedule {
    struct plan plan;
    uint32_t phase; /* 0, then the number of the polish sweep */
    float *priors;
    struct spacing spacing; /* for points */
};

/* Release it also after a failure. */
MUST_CHECK bool schedule_init(struct schedule *schedule, struct plan plan, const struct run *run);
void schedule_release(struct schedule *schedule);

/* An adviser, whose context is the schedule. */
void schedule_advise(void *context, const struct run *run, struct pick_request *pick);

#endif
