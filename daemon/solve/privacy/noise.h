/* What stands between a dataset and a job: a secret sample of its people, and noise for sums over them. */
#ifndef SOLVE_PRIVACY_NOISE_H
#define SOLVE_PRIVACY_NOISE_H

#include "solve/objective/objective.h"
#include "solve/privacy/random.h"
#include "solve/privacy/units.h"

/* The agents of whom anybody was kept. A zeroed sample is empty. */
struct sample {
    struct cohort cohort;
    uint32_t *members;
    uint32_t *counts; /* how many of each agent's people; NULL if the agents have no counts */
};

/* Keeps each person independently with probability 1 - exp(-rate), however many that turns out to be. Fails
 * for want of memory. Release the sample also after a failure. */
MUST_CHECK bool poisson_sample(struct random *random, struct cohort everyone, uint64_t rate,
                               struct sample *sample);
void sample_release(struct sample *sample);

/* The count with two-sided geometric noise: one person more or less changes any result's chance by at most
 * exp(rate). */
int64_t noisy_count(struct random *random, uint64_t count, uint64_t rate);

/* The same for a sum in gain units, so that a change of GAIN_ONE costs exp(rate). */
wide_int noisy_gains(struct random *random, int64_t sum, uint64_t rate);

#endif
