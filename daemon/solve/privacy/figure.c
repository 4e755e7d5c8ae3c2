#include "solve/privacy/figure.h"

#include "solve/privacy/calibration.h"
#include "solve/privacy/interval.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/voters.h"

#include <math.h>

static const struct reading_limits LIMITS = {MOST_READ_FOR_A_FIGURE, MOST_READ_FOR_A_FIGURE,
                                             MOST_READ_FOR_A_FIGURE};

/* Above the error, for one person, of rounding a value to gain units and a weight to a float. */
static const double ROUNDING = 0x1p-22;

/* Each person divides GAIN_ONE among these: with a weight w and a value v, as wv, w(1 - v) and 1 - w. */
struct sums {
    int64_t served, unserved, weightless;
};

static bool take_sums(const struct figure_request *request, struct cohort everyone, struct random *random,
                      const atomic_bool *stop, struct sums *sums)
{
    AUTO(voters_release) struct voters voters;
    if (!voters_draw(&voters, everyone, request->objective->kind, LIMITS, random) ||
        !voters_value(&voters, request->objective, request->set, stop, &sums->served))
        return false;
    int64_t weight = 0;
    for (uint32_t at = 0; at < everyone.count; at++)
        weight +=
            lrint((double)GAIN_ONE * (float)cohort_weight(everyone, at)) * cohort_people_at(everyone, at);
    sums->unserved = weight - sums->served;
    sums->weightless = (int64_t)cohort_people(everyone) * GAIN_ONE - weight;
    return true;
}

static double noisy_people(struct random *random, int64_t sum, uint64_t rate)
{
    return (double)noisy_gains(random, sum, rate) / GAIN_ONE;
}

bool figure_release(const struct figure_request *request, struct cohort everyone, const atomic_bool *stop,
                    struct figure *figure)
{
    *figure = (struct figure){.mean = 0.5, .high = 1};
    bool replaces = request->neighbours == NEIGHBOURS_REPLACE;
    /* Weights are private, so their total is noisy too, and a replacement then moves two sums. */
    uint64_t rate = calibrate_count(request->epsilon) / (replaces && request->weighted ? 2 : 1);
    if (rate == 0)
        return true;
    AUTO(random_wipe) struct random random;
    if (request->seeded)
        random_seed(&random, request->seed, 0);
    else
        random_init(&random);
    struct sums sums;
    if (cohort_people(everyone) > MOST_PEOPLE || !take_sums(request, everyone, &random, stop, &sums))
        return false;

    double scale = ldexp(1, RATE_BITS) / (double)rate, served = noisy_people(&random, sums.served, rate);
    double people = replaces ? (double)cohort_people(everyone) : 0, weight = people;
    struct interval interval;
    if (replaces && !request->weighted) {
        interval = interval_of_mean(served, people, scale);
    } else {
        double unserved = noisy_people(&random, sums.unserved, rate);
        interval = interval_of_share(served, unserved, scale);
        weight = served + unserved;
    }
    if (!replaces)
        people = fmax(0, weight + (request->weighted ? noisy_people(&random, sums.weightless, rate) : 0));
    double rounding = ROUNDING * fmax(1, people / fmax(1, weight));
    *figure = (struct figure){interval.estimate, fmax(0, interval.low - rounding),
                              fmin(1, interval.high + rounding), (uint64_t)llround(people)};
    return true;
}
