/* A set function's value and marginal gains, as items come and go. An old gain is kept as a bound for as long
 * as it is one, and is worked out afresh only where it could matter (Minoux 1978).
 *
 * Numbers from the function's `items` upwards are dummies, which gain nothing.
 */
#ifndef SOLVE_SEARCH_MARGINALS_H
#define SOLVE_SEARCH_MARGINALS_H

#include "solve/search/function.h"

struct marginals {
    struct set_function *function;
    int64_t value; /* over that of the included items */
    int64_t *bounds;

    int64_t *first_gains; /* on the cleared set, where they are known */
    uint64_t *exact_at;   /* the `now` at which each bound was worked out */
    uint64_t now, cleared_at;
    uint32_t *batch;
};

/* Clears the function. Release them also after a failure. */
MUST_CHECK bool marginals_init(struct marginals *marginals, struct set_function *function);
void marginals_release(struct marginals *marginals);

MUST_CHECK bool marginals_clear(struct marginals *marginals);
MUST_CHECK bool marginals_add(struct marginals *marginals, uint32_t item);
MUST_CHECK bool marginals_drop(struct marginals *marginals, uint32_t item);

MUST_CHECK bool marginals_gain(struct marginals *marginals, uint32_t item, int64_t *gain);

/* Gives each of these distinct items a bound, if it has none. */
MUST_CHECK bool marginals_bound(struct marginals *marginals, struct item_list items);

/* The candidate with the largest gain, out of at least one. One that was just dropped wins a tie, if it is
 * listed first. */
MUST_CHECK bool marginals_best(struct marginals *marginals, struct item_list candidates, uint32_t *best);

#endif
