/* The paper's sampled proxy G in place of the closed form: the mean of an agent's function over s sets, the
 * j-th holding each item whose level is above its threshold r[j][item]. The thresholds do not depend on the
 * agents.
 */
#ifndef SOLVE_OBJECTIVE_PROXY_H
#define SOLVE_OBJECTIVE_PROXY_H

#include "solve/objective/objective.h"

/* The most samples times items. */
#define LIMIT_THRESHOLDS (UINT64_C(1) << 26)

/* Each scan sets up the whole ground set again, which would soon outweigh the scan itself. */
#define LIMIT_PROXY_ITEMS 10000

/* Takes over `thresholds`, also when it fails: for each sample, a uniform 16-bit number for each item. */
struct objective *proxy_open(const struct objective_source *source, uint16_t *thresholds, uint32_t samples);

#endif
