/* Noisy counts of the agents in public bins, with exact two-sided geometric noise on integers.
 * docs/sketches.md has the proof. */
#ifndef SOLVE_PRIVACY_HISTOGRAM_H
#define SOLVE_PRIVACY_HISTOGRAM_H

#include "solve/privacy/bins.h"
#include "solve/privacy/random.h"

/* The rate of the noise, for a whole person, at which counts cost no more than `epsilon`. It is 0 if that
 * buys nothing. */
uint64_t histogram_rate(int64_t epsilon, enum neighbours neighbours);

/* For planning only: the scale of that noise in people, or a huge one for a rate of 0. */
double histogram_scale(uint64_t rate);

/* Writes each bin's people with noise at that rate. Rows are drawn by `row_random`. At a rate of 0 it reads
 * no agent and writes zeros. Fails, and writes nothing, for want of memory or when stopped. */
MUST_CHECK bool histogram_count(const struct bins *bins, struct cohort everyone, uint64_t rate,
                                struct random *random, struct random *row_random,
                                struct solve_control *control, double *people);

#endif
