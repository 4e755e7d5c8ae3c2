/* Estimates in [0, 1] from sums with Laplace noise of a known scale, each with an interval that holds the
 * truth at least 95 times in 100, however few people there are. Nothing here sees an agent. */
#ifndef SOLVE_PRIVACY_INTERVAL_H
#define SOLVE_PRIVACY_INTERVAL_H

struct interval {
    double estimate, low, high;
};

/* For sum / people, where only the sum is noisy. */
struct interval interval_of_mean(double sum, double people, double scale);

/* For part / (part + rest), where each has noise of its own. */
struct interval interval_of_share(double part, double rest, double scale);

#endif
