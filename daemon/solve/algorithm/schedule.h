/* How `auto` spends the wallets: each pick's sharpness, from the plan, the ground set and the picks so far.
 * docs/algorithms.md explains each rule. */
#ifndef SOLVE_ALGORITHM_SCHEDULE_H
#define SOLVE_ALGORITHM_SCHEDULE_H

#include "solve/algorithm/plan.h"

struct schedule {
    struct plan plan;
    uint32_t phase;      /* 0, then the number of the sweep */
    double common_worth; /* what any one item is likely to be worth to anybody */
};

/* An adviser, whose context is the schedule. */
void schedule_advise(void *context, const struct run *run, struct pick_request *pick);

#endif
