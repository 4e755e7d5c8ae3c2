/* What noisy counts say about the true ones: weighted means, and posterior means that are never negative. */
#ifndef SOLVE_SURVEY_ESTIMATE_H
#define SOLVE_SURVEY_ESTIMATE_H

#include <stddef.h>

/* Unbiased, with this variance, which is infinite if nothing is known. */
struct estimate {
    double mean;
    double variance;
};

/* A count with two-sided geometric noise of that scale. */
struct estimate estimate_of_count(double count, double scale);

/* These take independent estimates: of two parts of a whole, and of one and the same number. */
struct estimate estimate_sum(struct estimate one, struct estimate other);
struct estimate estimate_pooled(struct estimate one, struct estimate other);

/* The share of `total` people that is in the first of two parts, where `expected`, strictly between 0 and 1,
 * is the guess before counting, and `spread` the standard deviation of the share's log-odds around it. */
double estimate_share(double total, struct estimate first, struct estimate second, double expected,
                      double spread);

/* Replaces noisy counts, of that scale, by their posterior means. The prior has the mean `typical` and a
 * heavy tail, as the popularity of items has. */
void estimate_counts(double *counts, size_t count, double scale, double typical);

#endif
