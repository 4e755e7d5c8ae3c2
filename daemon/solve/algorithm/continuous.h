/* The continuous climb, which `continuous-greedy`, `measured-greedy` and `auto` share. */
#ifndef SOLVE_ALGORITHM_CONTINUOUS_H
#define SOLVE_ALGORITHM_CONTINUOUS_H

#include "solve/algorithm/run.h"

/* T, and the number of the proxy's samples (0 for the closed form), which may be far too many to run. */
uint32_t continuous_rounds(const struct solve_request *request);
double continuous_samples(const struct solve_request *request, uint32_t rank);

/* Would a climb guarantee more than greedy? Greedy has the best possible guarantee only for a monotone
 * objective under a uniform matroid, but only a true matroid can be rounded. */
bool continuous_guarantees_more(const struct run *run);

/* From a restarted run: a basis for each round of its step size, and then the rounding. */
MUST_CHECK bool continuous_climb(struct run *run);

#endif
