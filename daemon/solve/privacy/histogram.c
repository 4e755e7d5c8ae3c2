#include "solve/privacy/histogram.h"

#include "base/memory.h"
#include "solve/privacy/calibration.h"
#include "solve/privacy/noise.h"

#include <math.h>

uint64_t histogram_rate(int64_t epsilon, enum neighbours neighbours)
{
    /* Replacing a person takes one mass away and adds another. */
    return calibrate_count(epsilon) / (neighbours == NEIGHBOURS_REPLACE ? 2 : 1);
}

double histogram_scale(uint64_t rate)
{
    return rate ? ldexp(1, RATE_BITS) / (double)rate : (double)MOST_PEOPLE;
}

static bool weigh(const struct bins *bins, struct cohort everyone, struct random *random,
                  struct solve_control *control, int64_t *masses)
{
    enum dataset_kind kind = bins->chain                    ? bins->chain->objective->kind
                             : bins->cells || bins->anchors ? KIND_POINTS
                             : bins->items->max_value > 0   ? KIND_RATINGS
                                                            : KIND_BASKETS;
    struct reading_limits limits = {MOST_ROWS_READ, MOST_ROWS_READ, MOST_ENTRIES_READ};
    AUTO(voters_release) struct voters voters;
    return voters_draw(&voters, everyone, kind, limits, random) && bins_fill(bins, &voters, control, masses);
}

bool histogram_count(const struct bins *bins, struct cohort everyone, uint64_t rate, struct random *random,
                     struct random *row_random, struct solve_control *control, double *people)
{
    AUTO_FREE int64_t *masses = NEW_ARRAY(int64_t, bins->count);
    if (!masses || (rate > 0 && !weigh(bins, everyone, row_random, control, masses)))
        return false;
    for (uint32_t bin = 0; bin < bins->count; bin++)
        people[bin] = rate > 0 ? (double)noisy_gains(random, masses[bin], rate) / PERSON_MASS : 0;
    return true;
}
