/* Amounts of money as people write them, such as 1 200,50 or $1,200, read exactly into millionths.
 *
 * A column has one currency and one decimal mark. An amount such as 1,200 takes its meaning from the others
 * in its column or, failing that, from a currency beside it; with neither it is refused.
 */
#ifndef ITEMS_MONEY_H
#define ITEMS_MONEY_H

#include "items/ground_set.h"

#define MONEY_ONE INT64_C(1000000)

/* Fills `millionths` with each item's amount in this attribute, with finer digits rounded up. Refuses with
 * ERROR_INVALID, and names the item, if one is missing, negative, ambiguous or too large; but an item whose
 * flag in `unneeded` is set gets 0. `unneeded` may be NULL. */
MUST_CHECK bool ground_set_amounts(const struct ground_set *set, uint32_t attribute, const bool *unneeded,
                                   int64_t *millionths, struct fault *fault);

/* One amount that has no column to explain it, rounded down. False unless it has exactly one meaning. */
MUST_CHECK bool money_parse(struct span text, int64_t *millionths);

#endif
