/* The planner behind `auto`: how many agents to read, under which scheme, and in how many phases.
 *
 * It sees public parameters and the door's size, and nothing else. docs/algorithms.md explains each rule.
 */
#ifndef SOLVE_ALGORITHM_PLAN_H
#define SOLVE_ALGORITHM_PLAN_H

#include "solve/algorithm/run.h"

struct plan {
    struct wish wish;
    struct stride stride; /* of the first phase, which is greedy under the whole stride */
    uint32_t sweeps;      /* the polish sweeps that follow */
    /* How well the votes can tell items apart: all the wallets together, over the ln(items) nats that each
     * pick needs in order to rise above chance. */
    double signal;
};

/* The wish that sets what `auto` is charged. */
struct wish plan_first_wish(const struct solve_request *request, uint32_t rank);

struct plan plan_auto(struct run *run, struct wish first_wish);

/* Would a continuous climb guarantee more than greedy? Greedy has the best possible guarantee only for a
 * monotone objective under a uniform matroid, but an intersection cannot be rounded. */
bool plan_climb_guarantees_more(const struct run *run);

/* Does an agent gain all or nothing from a pick? It then pays once in a phase, and has nothing to save for.
 */
bool plan_is_all_or_nothing(const struct objective_spec *spec);

/* Under wallets, lowers the wish to the share of the agents beyond which the answer would not improve. */
struct wish plan_sample(struct run *run, struct wish wish, bool ends_by_rounding);

#endif
