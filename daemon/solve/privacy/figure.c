#include "solve/privacy/figure.h"

#include "solve/privacy/calibration.h"
#include "solve/privacy/interval.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/voters.h"

#include <math.h>

static const struct reading_limits LIMITS = {MOST_READ_FOR_A_FIGURE, MOST_READ_FOR_A_FIGURE,
                                             MOST_READ_FOR_A_FIGURE};

/* Above the error of rounding a value to gain units, and a weight to a float. */
static const double ROUNDING = 0x1p-22;

static bool sum_values(const struct figure_request *request, struct cohort everyone, struct random *random,
                       const atomic_bool *stop, int64_t *sum)
{
    AUTO(voters_release) struct voters voters;
    return voters_draw(&voters, everyone, request->objective->kind, LIMITS, random) &&
           voters_value(&voters, request->objective, request->set, stop, sum);
}

static double in_people(wide_int gains)
{
    return (double)gains / GAIN_ONE;
}

bool figure_release(const struct figure_request *request, struct cohort everyone, const atomic_bool *stop,
                    struct figure *figure)
{
    *figure = (struct figure){.mean = 0.5, .high = 1};
    uint64_t people = cohort_people(everyone), rate = calibrate_count(request->epsilon);
    if (rate == 0)
        return true;
    AUTO(random_wipe) struct random random;
    if (request->seeded)
        random_seed(&random, request->seed, 0);
    else
        random_init(&random);
    int64_t served = 0;
    if (people > MOST_PEOPLE || !sum_values(request, everyone, &random, stop, &served))
        return false;

    double scale = ldexp(1, RATE_BITS) / (double)rate, first = in_people(noisy_gains(&random, served, rate));
    struct interval interval;
    if (request->neighbours == NEIGHBOURS_REPLACE) {
        interval = interval_of_mean(first, (double)people, scale);
        figure->agents = people;
    } else {
        double second = in_people(noisy_gains(&random, (int64_t)people * GAIN_ONE - served, rate));
        interval = interval_of_share(first, second, scale);
        figure->agents = (uint64_t)llround(fmax(0, first + second));
    }
    figure->mean = interval.estimate;
    figure->low = fmax(0, interval.low - ROUNDING);
    figure->high = fmin(1, interval.high + ROUNDING);
    return true;
}
