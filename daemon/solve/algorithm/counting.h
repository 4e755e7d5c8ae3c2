/* When `auto` goes by noisy counts, and its search on them. It sees public parameters and counts that were
 * paid for. docs/algorithms.md explains the rule. */
#ifndef SOLVE_ALGORITHM_COUNTING_H
#define SOLVE_ALGORITHM_COUNTING_H

#include "solve/algorithm/run.h"

/* By public facts alone. */
bool counting_may_serve(const struct solve_request *request);

/* Picks know nothing of capacities, nor of phases under a limit on money. */
bool counting_is_needed(const struct solve_request *request);

/* Can people be counted in cells for this objective? */
bool counting_has_cells(const struct objective_spec *spec);

struct counting {
    bool has_answered; /* the budget is spent, and the answer is in the run's set */
    double people;     /* if not: about how many matter to some item */
};

/* For a request that counts may serve. It buys a few cheap counts, and goes on only if that is safe. */
MUST_CHECK bool counting_try(struct run *run, struct counting *counting);

/* Can a private job of that rank count what a fair plan needs? */
bool counting_serves_parts(const struct solve_request *request, uint32_t rank);

/* Answers such a job on points. */
MUST_CHECK bool counting_search_fairly(struct run *run);

#endif
