/* The two things that a job learns of who is in a dataset: a secret sample, and a noisy count. */
#ifndef SOLVE_PRIVACY_NOISE_H
#define SOLVE_PRIVACY_NOISE_H

#include "solve/objective/objective.h"
#include "solve/privacy/random.h"

/* Keeps each agent independently with probability 1 - exp(-rate), however many that turns out to be. Returns
 * the array behind `sample` for the caller to free, or NULL for want of memory. */
uint32_t *poisson_sample(struct random *random, struct cohort everyone, uint64_t rate, struct cohort *sample);

/* The count with two-sided geometric noise: one agent more or less changes any result's chance by at most
 * exp(rate). */
int64_t noisy_count(struct random *random, uint32_t count, uint64_t rate);

#endif
