/* The paper's sampled proxy G in place of the closed form: the mean of an agent's function over s sets, the
 * j-th holding each item whose level is above its threshold r[j][item]. The thresholds do not depend on the
 * agents.
 */
#ifndef SOLVE_OBJECTIVE_PROXY_H
#define SOLVE_OBJECTIVE_PROXY_H

#include "solve/objective/objective.h"
#include "solve/privacy/random.h"

/* The most samples times items. */
#define LIMIT_THRESHOLDS (UINT64_C(1) << 26)

/* Each scan sets up the whole ground set again, which would soon outweigh the scan itself. */
#define LIMIT_PROXY_ITEMS 10000

/* Draws, for each sample, a uniform 16-bit threshold for each item. NULL for want of memory. */
struct objective *proxy_draw(const struct objective_source *source, uint32_t samples, struct random *random);

#endif
