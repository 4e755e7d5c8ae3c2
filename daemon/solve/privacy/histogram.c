#include "solve/privacy/histogram.h"

#include "base/memory.h"
#include "solve/privacy/calibration.h"
#include "solve/privacy/coin.h"

#include <math.h>

uint64_t histogram_rate(int64_t epsilon, enum neighbours neighbours)
{
    /* Replacing a person takes one mass away and adds another. */
    return calibrate_count(epsilon) / PERSON_MASS / (neighbours == NEIGHBOURS_REPLACE ? 2 : 1);
}

double histogram_scale(uint64_t rate)
{
    return rate ? ldexp(1, RATE_BITS) / PERSON_MASS / (double)rate : (double)MOST_PEOPLE;
}

bool histogram_count(const struct bins *bins, struct cohort everyone, uint64_t rate, struct random *random,
                     struct solve_control *control, double *people)
{
    bool reads_agents = !random || rate > 0;
    AUTO_FREE int64_t *masses = NEW_ARRAY(int64_t, bins->count);
    if (!masses || (reads_agents && !bins_fill(bins, everyone, control, masses)))
        return false;
    for (uint32_t bin = 0; bin < bins->count; bin++) {
        if (random && rate > 0) {
            masses[bin] += (int64_t)coin_geometric(random, rate);
            masses[bin] -= (int64_t)coin_geometric(random, rate);
        }
        people[bin] = (double)masses[bin] / PERSON_MASS;
    }
    return true;
}
