/* The best set that local search finds in bounded time, where there is no noise. It is the same each time. */
#ifndef SOLVE_SEARCH_SEARCH_H
#define SOLVE_SEARCH_SEARCH_H

#include "solve/matroid/constraint.h"
#include "solve/search/function.h"
#include "solve/solve.h"

/* `best` may hold a further set to start from, with dummies or without, and gets the answer. */
MUST_CHECK bool search_best(struct set_function *function, struct constraint *constraint, enum effort effort,
                            struct solve_control *control, struct item_set *best);

#endif
