#include "solve/privacy/census.h"

#include "solve/privacy/histogram.h"
#include "solve/privacy/noise.h"

#include <math.h>

enum {
    PRICE_DIVISOR = 100,
    /* In scales of the noise. An empty class passes it less than once in a million times. */
    THRESHOLD = 14,
};

int64_t census_price(int64_t epsilon)
{
    return epsilon / PRICE_DIVISOR;
}

double census_threshold(int64_t price, enum neighbours neighbours)
{
    return THRESHOLD * histogram_scale(histogram_rate(price, neighbours));
}

struct census census_take(const uint32_t agents_by_length[LENGTH_CLASSES], int64_t price,
                          enum neighbours neighbours, struct random *random)
{
    struct census census = {0};
    uint64_t rate = histogram_rate(price, neighbours);
    for (int length_class = 0; rate > 0 && length_class < LENGTH_CLASSES; length_class++) {
        double agents = (double)noisy_count(random, agents_by_length[length_class], rate);
        if (agents < census_threshold(price, neighbours))
            continue;
        double middle_length = (ldexp(3, length_class) - 1) / 2;
        census.agents += agents;
        census.length += agents * middle_length;
    }
    return census;
}
