#include "tests/privacy/confidence.h"

#include <math.h>

/* The chance that any one confidence bound is wrong. */
static const double RISK = 1e-5;

static double divergence(double seen, double truth)
{
    return (seen > 0 ? seen * log(seen / truth) : 0) +
           (seen < 1 ? (1 - seen) * log((1 - seen) / (1 - truth)) : 0);
}

/* Chernoff's bound on a chance, from the frequency seen towards `far`, which is 0 or 1. */
static double confidence_bound(uint32_t hits, uint32_t runs, double far)
{
    double seen = (double)hits / runs, near = seen;
    while (fabs(far - near) > 1e-9) {
        double middle = (near + far) / 2;
        *(runs * divergence(seen, middle) < -log(RISK) ? &near : &far) = middle;
    }
    return far;
}

double least_log_ratio(const uint32_t *one, const uint32_t *other, size_t events, uint32_t runs, double delta)
{
    double ratio = 1;
    for (size_t at = 0; at < events; at++) {
        ratio =
            fmax(ratio, (confidence_bound(one[at], runs, 0) - delta) / confidence_bound(other[at], runs, 1));
        ratio =
            fmax(ratio, (confidence_bound(other[at], runs, 0) - delta) / confidence_bound(one[at], runs, 1));
    }
    return log(ratio);
}
