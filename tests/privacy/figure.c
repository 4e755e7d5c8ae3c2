/* The audit of figures: exactly, from the sums that get noise, and statistically, from what is released. */
#include "solve/privacy/figure.h"

#include "solve/privacy/noise.h"
#include "tests/privacy/confidence.h"
#include "tests/privacy/defect.h"
#include "tests/privacy/neighbours.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SUMS = 3,
    RUNS = 10000,
};

struct noised {
    size_t count;
    int64_t sums[MOST_SUMS];
    uint64_t rates[MOST_SUMS];
};

/* While it is set, each sum is written down, and the noisy sum is forced. */
static struct noised *recording;

__typeof__(noisy_gains) real_gains WRAPPED(noisy_gains), recorded_gains WRAPS(noisy_gains);

wide_int recorded_gains(struct random *random, int64_t sum, uint64_t rate)
{
    if (!recording)
        return real_gains(random, sum, rate);
    REQUIRE(recording->count < MOST_SUMS, "too many sums");
    recording->sums[recording->count] = sum;
    recording->rates[recording->count++] = rate;
    return (wide_int)GAIN_ONE * (recording->count == 1 ? 1 : 40);
}

static struct figure release(const struct pair *pair, size_t side, struct item_list set, uint64_t seed)
{
    const struct solve_request *job = &pair->request;
    struct figure_request request = {&job->objective,
                                     set,
                                     job->privacy.epsilon,
                                     job->neighbours,
                                     .weighted = pair->instance.agents.weights != NULL,
                                     .seeded = true,
                                     .seed = seed};
    struct figure figure;
    REQUIRE(figure_release(&request, pair->sides[side], &NEVER_STOPPED, &figure), "no figure");
    return figure;
}

/* Moving a sum by d changes the chance of any noisy sum by at most exp(d x rate). */
static double exact_loss(const struct pair *pair, struct item_list set)
{
    struct noised sides[2] = {0};
    struct figure figures[2];
    for (size_t side = 0; side < 2; side++) {
        recording = &sides[side];
        figures[side] = release(pair, side, set, 0);
    }
    recording = NULL;
    REQUIRE(figures[0].mean == figures[1].mean && figures[0].low == figures[1].low &&
                figures[0].high == figures[1].high && figures[0].agents == figures[1].agents,
            "a figure depends on more than its noisy sums");
    double loss = 0;
    for (size_t at = 0; at < MOST_SUMS; at++) {
        REQUIRE(sides[0].rates[at] == sides[1].rates[at], "the noise depends on the data");
        loss += ldexp((double)sides[0].rates[at], -NAT_BITS) *
                (double)llabs(sides[0].sums[at] - sides[1].sums[at]);
    }
    return loss;
}

static double worst_exact_loss(enum neighbours neighbours)
{
    struct random random;
    random_seed(&random, 1, 0);
    double worst = 0;
    for (uint32_t trial = 0, room[32]; trial < 100 * OBJECTIVE_COUNT; trial++) {
        AUTO(pair_release) struct pair pair;
        pair_random(&pair, (struct job){.type = trial % OBJECTIVE_COUNT, .epsilon = 1}, neighbours, false,
                    &random);
        if (trial % 5 == 1 || trial % 10 == 3)
            pair_weigh(&pair, &random);
        if (trial % 5 == 2)
            pair_count_people(&pair, random_word(&random) / 2);
        /* No upload lets such values in, but privacy must not hang on that. */
        for (size_t at = 0; trial % 5 == 3 && at < pair.instance.value_count; at++)
            pair.instance.values[at] *= at % 2 ? 9 : -9;
        worst = fmax(worst, exact_loss(&pair, list_of_mask(random_below(&random, 8), room)));
    }
    return worst;
}

/* Between one person whom the set serves, and nobody or one whom it does not. */
static double least_epsilon(enum neighbours neighbours)
{
    AUTO(pair_release) struct pair pair;
    pair_outlier(&pair, (struct job){.type = OBJECTIVE_COVERAGE, .epsilon = 1}, neighbours, 3, 1, 0);
    uint32_t hits[2][3] = {{0}};
    for (uint32_t run = 0; run < 2 * RUNS; run++) {
        struct figure figure = release(&pair, run % 2, ITEMS(0), run);
        hits[run % 2][0] += figure.mean == 0;
        hits[run % 2][1] += figure.mean == 1;
        hits[run % 2][2] += figure.agents >= 2;
    }
    return least_log_ratio(hits[0], hits[1], COUNT_OF(hits[0]), RUNS, 0);
}

START_TEST(a_figure_comes_close_to_epsilon_and_half_the_noise_is_caught)
{
    static const enum defect BUILDS[] = {DEFECT_NONE, DEFECT_HALF_THE_NOISE};
    for (size_t build = 0; build < COUNT_OF(BUILDS); build++) {
        active_defect = BUILDS[build];
        for (enum neighbours neighbours = 0; neighbours < NEIGHBOURS_COUNT; neighbours++) {
            double exact = worst_exact_loss(neighbours), least = least_epsilon(neighbours);
            printf("%s, %s: a loss of %.5f, and in runs at least %.3f, at epsilon 1\n",
                   DEFECT_NAMES[active_defect], NEIGHBOURS_NAMES[neighbours], exact, least);
            if (active_defect == DEFECT_NONE)
                ck_assert(exact <= 1 && exact > 0.999 && least <= 1 && least > 0.7);
            else
                ck_assert(exact > 1.9 && least > 1.5);
        }
    }
    active_defect = DEFECT_NONE;
}
END_TEST

TEST_SUITE("figure audit", a_figure_comes_close_to_epsilon_and_half_the_noise_is_caught)
