/* The set that raises the mean of the worst-served part, and then the total, for public or synthetic agents.
 *
 * It searches for the highest level that every part's mean can reach. For one level, the sum over the parts
 * of min(mean, level) is submodular (Krause, McMahan, Guestrin and Gupta 2008). A part that has nobody, or
 * too few to tell from noise, counts only in the total. One that has all that it could get alone holds the
 * others back no longer.
 */
#ifndef SOLVE_SEARCH_FAIR_H
#define SOLVE_SEARCH_FAIR_H

#include "solve/objective/parts.h"
#include "solve/search/search.h"
#include "solve/search/sum.h"

/* As search_best(), for a monotone sum. Its worst part is never worse served than under the best total.
 * `included` is what the included items give each part. */
MUST_CHECK bool fair_search(struct sum *sum, struct constraint *constraint, const struct division *division,
                            const struct part_total *included, enum effort effort,
                            struct solve_control *control, struct item_set *best);

/* The most searches that it makes: for the total, for each level, and for each part alone. */
uint32_t fair_most_searches(const struct division *division);

#endif
