/* Swap rounding (Chekuri, Vondrak and Zenklusen 2010), for any true matroid. It sees no agents. */
#ifndef SOLVE_ALGORITHM_ROUNDING_H
#define SOLVE_ALGORITHM_ROUNDING_H

#include "solve/matroid/constraint.h"
#include "solve/privacy/random.h"

/* `first` and `second` are bases, and the first stands for `weight` of those being rounded. Merges them into
 * the first, which then has each item with a chance equal to the share of the bases that had it. */
void merge_bases(struct constraint *constraint, struct random *random, uint32_t *first, uint32_t *second,
                 uint32_t weight);

#endif
