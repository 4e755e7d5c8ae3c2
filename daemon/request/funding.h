/* The costs behind the objective `funding`, as each item's share of the money. No set that the request is
 * about has shares that come to more than 1. The caller frees them. */
#ifndef REQUEST_FUNDING_H
#define REQUEST_FUNDING_H

#include "request/knapsack.h"

/* For a search, whose knapsacks say how much money there is. */
MUST_CHECK double *funding_under(const struct field *objective, const struct ground_set *set,
                                 struct matroid *matroid, const struct cost_notes *notes,
                                 struct fault *fault);

/* For a given set, of distinct items. The money is what the ground set's file states, or else the set's cost.
 */
MUST_CHECK double *funding_of(const struct field *objective, const struct ground_set *set,
                              struct item_list given, struct fault *fault);

#endif
