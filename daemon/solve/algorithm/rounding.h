/* Swap rounding (Chekuri, Vondrak and Zenklusen 2010), for any true matroid. It sees no agents. */
#ifndef SOLVE_ALGORITHM_ROUNDING_H
#define SOLVE_ALGORITHM_ROUNDING_H

#include "solve/matroid/constraint.h"
#include "solve/privacy/random.h"

/* `bases` holds `count` bases in a row, each of the constraint's rank. Merges them into the first, which then
 * has each item with a chance equal to the share of the bases that had it. The others are used up. */
void round_bases(struct constraint *constraint, struct random *random, uint32_t *bases, uint32_t count);

#endif
