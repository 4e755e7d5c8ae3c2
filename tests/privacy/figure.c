/* The audit of figures: exactly, from the sums that get noise, and statistically, from what is released. */
#include "solve/privacy/figure.h"

#include "solve/objective/worths.h"
#include "solve/privacy/noise.h"
#include "tests/privacy/confidence.h"
#include "tests/privacy/defect.h"
#include "tests/privacy/neighbours.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SUMS = 17,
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

/* The broken build finds the nearest item by somebody else's row. */
static bool borrows_parts;

__typeof__(worths_nearest) real_nearest WRAPPED(worths_nearest), broken_nearest WRAPS(worths_nearest);

bool broken_nearest(struct objective_source source, struct item_list items, uint32_t *nearest)
{
    bool ok = real_nearest(source, items, nearest);
    for (uint32_t row = 0; ok && borrows_parts && row < source.cohort.count; row++)
        nearest[row] = nearest[source.cohort.count - 1];
    return ok;
}

struct question {
    struct item_list set, baseline;
    enum figure_parts by;
};

static struct figure release(const struct pair *pair, size_t side, struct question question, uint64_t seed,
                             struct figure *parts)
{
    const struct solve_request *job = &pair->request;
    struct figure_request request = {&job->objective,
                                     question.set,
                                     job->privacy.epsilon,
                                     job->neighbours,
                                     .weighted = pair->instance.agents.weights != NULL,
                                     .seeded = true,
                                     .seed = seed,
                                     .baseline = question.baseline,
                                     .by = question.by};
    struct figure figure;
    REQUIRE(figure_release(&request, pair->sides[side], &NEVER_STOPPED, &figure, parts), "no figure");
    return figure;
}

static bool are_same(struct figure one, struct figure other)
{
    const struct interval pairs[][2] = {{one.mean, other.mean},
                                        {one.baseline, other.baseline},
                                        {one.change, other.change},
                                        {one.weight, other.weight}};
    for (size_t at = 0; at < COUNT_OF(pairs); at++)
        if (pairs[at][0].estimate != pairs[at][1].estimate || pairs[at][0].low != pairs[at][1].low ||
            pairs[at][0].high != pairs[at][1].high)
            return false;
    return one.agents == other.agents;
}

/* Moving a sum by d changes the chance of any noisy sum by at most exp(d x rate). */
static double exact_loss(const struct pair *pair, struct question question)
{
    struct noised sides[2] = {0};
    struct figure figures[2][5] = {0};
    for (size_t side = 0; side < 2; side++) {
        recording = &sides[side];
        figures[side][0] = release(pair, side, question, 0, figures[side] + 1);
    }
    recording = NULL;
    for (size_t at = 0; at < COUNT_OF(figures[0]); at++)
        REQUIRE(are_same(figures[0][at], figures[1][at]), "a figure depends on more than its noisy sums");
    double loss = 0;
    for (size_t at = 0; at < MOST_SUMS; at++) {
        REQUIRE(sides[0].rates[at] == sides[1].rates[at], "the noise depends on the data");
        loss += ldexp((double)sides[0].rates[at], -NAT_BITS) *
                (double)llabs(sides[0].sums[at] - sides[1].sums[at]);
    }
    return loss;
}

static double worst_exact_loss(enum neighbours neighbours, bool compares, enum figure_parts by)
{
    struct random random;
    random_seed(&random, 1, 0);
    double worst = 0;
    for (uint32_t trial = 0, room[2][32]; trial < 100 * OBJECTIVE_COUNT; trial++) {
        AUTO(pair_release) struct pair pair;
        pair_random(&pair,
                    (struct job){.type = by ? (trial % 2 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY)
                                            : trial % OBJECTIVE_COUNT,
                                 .epsilon = 1},
                    neighbours, false, &random);
        if (trial % 5 == 1 || trial % 10 == 3)
            pair_weigh(&pair, &random);
        if (trial % 5 == 2)
            pair_count_people(&pair, random_word(&random) / 2);
        /* No upload lets such values in, but privacy must not hang on that. */
        for (size_t at = 0; trial % 5 == 3 && at < pair.instance.value_count; at++)
            pair.instance.values[at] *= at % 2 ? 9 : -9;
        struct question question = {list_of_mask(random_below(&random, 8), room[0]), .by = by};
        if (compares)
            question.baseline = list_of_mask(random_below(&random, 8), room[1]);
        worst = fmax(worst, exact_loss(&pair, question));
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
        struct figure figure = release(&pair, run % 2, (struct question){.set = ITEMS(0)}, run, NULL);
        hits[run % 2][0] += figure.mean.estimate == 0;
        hits[run % 2][1] += figure.mean.estimate == 1;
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
            double exact = worst_exact_loss(neighbours, false, FIGURE_WHOLE),
                   least = least_epsilon(neighbours);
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

START_TEST(a_change_and_loads_cost_one_epsilon_and_broken_builds_are_caught)
{
    for (int variant = 0; variant < 3 * NEIGHBOURS_COUNT; variant++) {
        enum neighbours neighbours = (enum neighbours)(variant / 3);
        bool compares = variant % 3 != 1;
        enum figure_parts by = variant % 3 ? FIGURE_BY_ITEM : FIGURE_WHOLE;
        double loss = worst_exact_loss(neighbours, compares, by);
        active_defect = DEFECT_HALF_THE_NOISE;
        double halved = worst_exact_loss(neighbours, compares, by);
        active_defect = DEFECT_NONE;
        borrows_parts = true;
        double borrowed = worst_exact_loss(neighbours, compares, by);
        borrows_parts = false;
        printf("%s,%s%s: a loss of %.5f; with half the noise %.2f; with borrowed parts %.2f\n",
               NEIGHBOURS_NAMES[neighbours], compares ? " change" : "", by ? " loads" : "", loss, halved,
               borrowed);
        ck_assert(loss <= 1 && loss > 0.999 && halved > 1.9 && (by == FIGURE_WHOLE || borrowed > 1.9));
    }
}
END_TEST

TEST_SUITE("figure audit", a_change_and_loads_cost_one_epsilon_and_broken_builds_are_caught,
           a_figure_comes_close_to_epsilon_and_half_the_noise_is_caught)
