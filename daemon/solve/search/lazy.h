/* The lazy greedy: it keeps the items in a heap by their bounds, so a pick need not look at every item. */
#ifndef SOLVE_SEARCH_LAZY_H
#define SOLVE_SEARCH_LAZY_H

#include "solve/matroid/constraint.h"
#include "solve/search/marginals.h"

struct ranking {
    bool by_cost;         /* rank by gain over cost, and not by gain */
    double least_density; /* pass over an item whose gain over cost is less */
    uint32_t places_left; /* stop so far short of the rank */
};

/* What an item with this gain is ranked by; below 0 if it is to be passed over. */
double ranking_key(struct ranking ranking, const struct constraint *constraint, uint32_t item, double gain);

/* Adds the leading candidate to the set for as long as one fits and, unless the function is monotone, gains.
 * The marginals must be those of the set. */
MUST_CHECK bool lazy_fill(struct marginals *marginals, struct constraint *constraint, struct item_set *set,
                          struct item_list candidates, struct ranking ranking);

#endif
