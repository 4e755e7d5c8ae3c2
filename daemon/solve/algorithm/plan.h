/* How `auto` makes private picks: how many agents to read, under which scheme, and in how many phases.
 *
 * It sees public parameters and counts that were paid for, and nothing else. docs/algorithms.md explains each
 * rule.
 */
#ifndef SOLVE_ALGORITHM_PLAN_H
#define SOLVE_ALGORITHM_PLAN_H

#include "solve/algorithm/run.h"

#define PLAN_CLIMB_ROUNDS 4
/* The share of epsilon for valuing sets after the picks. */
#define PLAN_VALUATION_SHARE 0.05

struct plan {
    struct accounting accounting;
    uint32_t rows;   /* the most that are read of one person */
    uint32_t sweeps; /* that follow greedy */
    /* Then all that again from a second start, and the better set is kept. The second start is a continuous
     * climb, or under a knapsack greedy by gain alone. */
    bool starts_twice;
    bool seeks_peak; /* then the set is cut back to the size at which it is worth most */
    double signal;
};

/* The accounting that sets what `auto` is charged. Unless it uses a delta, the plan uses none. */
struct accounting plan_first_accounting(const struct solve_request *request, uint32_t rank);

/* Sets the quote's bounds on the picks. The run needs no curator. */
void plan_bound(const struct run *run, struct solve_quote *quote);

/* How well the votes can tell items apart: all the wallets together, over the ln(items) nats that each pick
 * needs in order to rise above chance. */
double plan_signal(const struct run *run, struct accounting accounting, double people);

/* For about so many people. It may buy a cheap count of what they have to gain. */
MUST_CHECK bool plan_picks(struct run *run, struct accounting first_accounting, double people,
                           struct plan *plan);

/* Does an agent gain all or nothing from a pick? It then pays once in a phase, and has nothing to save for.
 */
bool plan_is_all_or_nothing(const struct objective_spec *spec);

#endif
