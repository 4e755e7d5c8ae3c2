/* The sum of public or synthetic agents' functions, as a set function. Its gains are exact integers, so the
 * number of threads changes none. */
#ifndef SOLVE_SEARCH_SUM_H
#define SOLVE_SEARCH_SUM_H

#include "solve/matroid/constraint.h"
#include "solve/objective/objective.h"
#include "solve/privacy/random.h"
#include "solve/search/function.h"

/* It points into itself, so it must not be moved. */
struct sum {
    struct set_function function;
    double people_in_a_unit; /* of the gains */
    struct solution solution;

    const struct constraint *constraint;
    struct objective_source source;
    struct objective *objective;
    uint32_t *rows;
    int32_t *masses; /* by voter */
};

struct sum_options {
    struct step_size step_size; /* how far `add` raises an item */
    uint32_t samples;           /* for the paper's proxy, or 0 */
    struct random *random;      /* which draws them */
};

/* The source's cohort is of agents, and its solution is unused. Release the sum also after a failure. */
MUST_CHECK bool sum_open(struct sum *sum, struct objective_source source, const struct constraint *constraint,
                         struct sum_options options);
void sum_release(struct sum *sum);

#endif
