#include "solve/survey/estimate.h"

#include <math.h>

enum {
    SHARE_POINTS = 24,
    /* A count of so many noise scales needs no correction. Below it, a table has so many entries a scale. */
    CLEAR_SCALES = 24,
    TABLE_STEPS = 4,
    COUNT_POINTS = 96,
};

struct estimate estimate_of_count(double count, double scale)
{
    return (struct estimate){count, 2 * scale * scale};
}

struct estimate estimate_sum(struct estimate one, struct estimate other)
{
    return (struct estimate){one.mean + other.mean, one.variance + other.variance};
}

struct estimate estimate_pooled(struct estimate one, struct estimate other)
{
    if (isinf(one.variance) || other.variance == 0)
        return other;
    double trust = one.variance / (one.variance + other.variance);
    return (struct estimate){one.mean + trust * (other.mean - one.mean), (1 - trust) * one.variance};
}

/* The posterior mean of the log-odds, which leaves a part that looks empty nearly empty. It is found by the
 * midpoint rule, over the range that the counts leave possible. */
double estimate_share(double total, struct estimate first, struct estimate second, double expected,
                      double spread)
{
    struct estimate counted = estimate_pooled(first, (struct estimate){total - second.mean, second.variance});
    double share = fmin(fmax(counted.mean / total, -1e9), 1e9), error = sqrt(counted.variance) / total;
    if (!(error < 1e3))
        return expected;
    double nearest = fmin(fmax(share, 0), 1), centre = log(expected / (1 - expected));
    if (error < fmin(nearest, 1 - nearest) / 16 || error < 1e-9)
        return nearest;
    double least = fmax(nearest - 4 * error, fmin(expected, error) / 50);
    double least_other = fmax(1 - nearest - 4 * error, fmin(1 - expected, error) / 50);
    double low = log(least / (1 - least)), high = log((1 - least_other) / least_other), sum = 0, weights = 0;
    for (int point = 0; point < SHARE_POINTS; point++) {
        double log_odds = low + (high - low) * (point + 0.5) / SHARE_POINTS, tried = 1 / (1 + exp(-log_odds));
        double misfit = (tried - nearest) * (tried + nearest - 2 * share) / (error * error);
        double surprise = (log_odds - centre) / spread;
        /* Student's t with 5 degrees of freedom, so that clear counts overrule any guess. */
        double prior = 1 / (1 + surprise * surprise / 5), weight = exp(-misfit / 2) * prior * prior * prior;
        sum += weight * log_odds;
        weights += weight;
    }
    return weights > 0 ? 1 / (1 + exp(-sum / weights)) : nearest;
}

/* In noise scales. The prior's chance of more than x is (1 + x / typical)^-2. */
static double posterior_count(double count, double typical)
{
    double start = typical / 64, growth = pow((count + 16) / start, 1.0 / COUNT_POINTS), sum = 0, weights = 0;
    double tried = start;
    for (int point = 0; point < COUNT_POINTS; point++, tried *= growth) {
        double tail = 1 + tried / typical, weight = exp(-fabs(count - tried)) * tried / (tail * tail * tail);
        sum += weight * tried;
        weights += weight;
    }
    return sum / weights;
}

void estimate_counts(double *counts, size_t count, double scale, double typical)
{
    double table[CLEAR_SCALES * TABLE_STEPS + 1];
    size_t last = (size_t)CLEAR_SCALES * TABLE_STEPS;
    for (size_t at = 0; at < last; at++)
        table[at] = posterior_count((double)at / TABLE_STEPS, fmin(typical / scale, CLEAR_SCALES));
    table[last] = fmax(CLEAR_SCALES, table[last - 1]);
    for (size_t at = 0; at < count; at++) {
        /* Under this noise, every count below 0 says what 0 does. */
        double place = fmax(0, counts[at] / scale * TABLE_STEPS);
        if (place >= (double)last)
            continue;
        size_t below = (size_t)place;
        counts[at] = scale * (table[below] + (place - (double)below) * (table[below + 1] - table[below]));
    }
}
