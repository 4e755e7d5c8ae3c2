/* The planner behind `auto`: how many agents to read, under which scheme, and in how many phases.
 *
 * It sees public parameters and the curator's size, and nothing else. docs/algorithms.md explains each rule.
 */
#ifndef SOLVE_ALGORITHM_PLAN_H
#define SOLVE_ALGORITHM_PLAN_H

#include "solve/algorithm/run.h"

struct plan {
    struct accounting accounting;
    struct step_size step_size; /* of the first phase, which is greedy under the unit step */
    uint32_t sweeps;            /* the polish sweeps that follow */
    /* How well the votes can tell items apart: all the wallets together, over the ln(items) nats that each
     * pick needs in order to rise above chance. */
    double signal;
};

/* The accounting that sets what `auto` is charged. */
struct accounting plan_first_accounting(const struct solve_request *request, uint32_t rank);

struct plan plan_auto(struct run *run, struct accounting first_accounting);

/* Would a continuous climb guarantee more than greedy? Greedy has the best possible guarantee only for a
 * monotone objective under a uniform matroid, but an intersection cannot be rounded. */
bool plan_climb_guarantees_more(const struct run *run);

/* Does an agent gain all or nothing from a pick? It then pays once in a phase, and has nothing to save for.
 */
bool plan_is_all_or_nothing(const struct objective_spec *spec);

/* Under wallets, lowers the accounting to the share of the agents beyond which the answer would not improve.
 */
struct accounting plan_sample(struct run *run, struct accounting accounting, bool ends_by_rounding);

/* For quotes: the most agents that plan_sample() keeps, and the bounds on a run of `auto`. */
double plan_most_sampled(const struct solve_request *request, const struct constraint *constraint,
                         bool ends_by_rounding);
void plan_bound(const struct solve_request *request, const struct constraint *constraint,
                struct solve_quote *quote);

#endif
