/* Estimates from bins that each have Laplace noise of one known scale, with intervals that hold the truth at
 * least 95 times in 100, however few people there are. Nothing here sees an agent. */
#ifndef SOLVE_PRIVACY_INTERVAL_H
#define SOLVE_PRIVACY_INTERVAL_H

struct interval {
    double estimate, low, high;
};

/* Some bins, each added or taken away. */
struct noisy_sum {
    double value;
    double added, subtracted; /* how many noisy bins */
};

/* It is never below 0. */
struct interval interval_of_sum(struct noisy_sum sum, double scale);

/* For part / whole, which lies from `least` to 1. The whole is exact, or else adds all the part's bins. */
struct interval interval_of_ratio(struct noisy_sum part, struct noisy_sum whole, double scale, double least);

#endif
