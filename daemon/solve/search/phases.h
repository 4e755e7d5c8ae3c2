/* Nested sets of a monotone function, each nearly as good as the best set of its size. */
#ifndef SOLVE_SEARCH_PHASES_H
#define SOLVE_SEARCH_PHASES_H

#include "solve/search/search.h"

/* As search_best(), with the answer in the order of two or more phases, which add up to the constraint's
 * rank. The constraint must be the function's own. It is changed meanwhile, and then restored. */
MUST_CHECK bool phases_search(struct set_function *function, struct constraint *constraint,
                              const struct phases *phases, enum effort effort, struct solve_control *control,
                              struct item_set *best);

#endif
