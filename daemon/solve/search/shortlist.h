/* Picks for a function whose exact gains are dear: only the items with the best estimates are tried. A pick
 * is exact where its trials suffice to rule the others out. */
#ifndef SOLVE_SEARCH_SHORTLIST_H
#define SOLVE_SEARCH_SHORTLIST_H

#include "solve/search/lazy.h"

/* Gives NO_ITEM if the ranking passes over all that were tried. A gain that is known already wins a tie. */
MUST_CHECK bool shortlist_best(struct marginals *marginals, const struct constraint *constraint,
                               struct item_list candidates, struct ranking ranking, uint32_t *best);

/* As lazy_fill(), for a monotone function. It uses the candidates up. */
MUST_CHECK bool shortlist_fill(struct marginals *marginals, struct constraint *constraint,
                               struct item_set *set, uint32_t *candidates, size_t count,
                               struct ranking ranking);

#endif
