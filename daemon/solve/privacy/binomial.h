/* Exact binomial draws, on integers alone, in a time that grows with the logarithm of the trials. */
#ifndef SOLVE_PRIVACY_BINOMIAL_H
#define SOLVE_PRIVACY_BINOMIAL_H

#include "solve/privacy/random.h"

/* The heads among so many fair coins. */
uint32_t binomial_half(struct random *random, uint32_t coins);

/* How many of so many people are kept, each independently with probability 1 - exp(-rate). */
uint32_t binomial_kept(struct random *random, uint32_t people, uint64_t rate);

#endif
