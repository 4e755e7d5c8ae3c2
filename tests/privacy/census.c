/* The exact audit of a census, from rows as they are loaded to the counts that get noise. */
#include "solve/privacy/census.h"

#include "base/memory.h"
#include "data/grouping.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/units.h"
#include "tests/privacy/defect.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    OTHERS = 40 /* agent i has i + 1 rows */
};

static const uint32_t LENGTHS[] = {1, 2, 3, 64, 65, 20000, 1000000};

struct noised {
    size_t count;
    double values[LENGTH_CLASSES];
    double rates[LENGTH_CLASSES];
};

static struct noised *recording;

__typeof__(noisy_count) real_count WRAPPED(noisy_count), recorded_count WRAPS(noisy_count);

int64_t recorded_count(struct random *random, uint64_t count, uint64_t rate)
{
    if (!recording)
        return real_count(random, count, rate);
    ck_assert_uint_lt(recording->count, LENGTH_CLASSES);
    recording->values[recording->count] = (double)count;
    recording->rates[recording->count++] = ldexp((double)rate, -RATE_BITS);
    return 0;
}

/* The others, and a person with so many rows. A broken build does not group them. */
static struct noised census_with(uint32_t length, enum neighbours neighbours, bool is_broken)
{
    uint32_t rows = OTHERS * (OTHERS + 1) / 2 + length, row = 0;
    struct population *population = NEW(struct population);
    AUTO_FREE uint32_t *agent_of_row = NEW_ARRAY(uint32_t, rows);
    ck_assert(population && agent_of_row);
    *population = (struct population){KIND_POINTS, 1,    OTHERS + (length > 0),
                                      rows,        rows, .numbers = NEW_ARRAY(double, rows)};
    for (uint32_t agent = 0; agent <= OTHERS; agent++)
        for (uint32_t left = agent < OTHERS ? agent + 1 : length; left > 0; left--)
            agent_of_row[row++] = agent;
    ck_assert(population->numbers && population_group(population, is_broken ? NULL : agent_of_row, NULL));

    struct noised noised = {0};
    recording = &noised;
    struct census census = census_take(population->agents_by_length, EPSILON_ONE, neighbours, NULL);
    recording = NULL;
    ck_assert_msg(census.agents == 0 && census.length == 0, "something went past the noise");
    population_free(population);
    return noised;
}

/* Moving a count by d changes the chance of any noisy count by at most exp(d x rate). */
static double worst_loss(enum neighbours neighbours, bool is_broken)
{
    struct noised one = census_with(neighbours == NEIGHBOURS_REPLACE, neighbours, is_broken);
    double worst = 0;
    for (size_t at = 0; at < COUNT_OF(LENGTHS); at++) {
        struct noised other = census_with(LENGTHS[at], neighbours, is_broken);
        ck_assert(one.count == LENGTH_CLASSES && other.count == LENGTH_CLASSES);
        double loss = 0;
        for (size_t length_class = 0; length_class < LENGTH_CLASSES; length_class++)
            loss += fabs(one.values[length_class] - other.values[length_class]) * one.rates[length_class];
        worst = fmax(worst, loss);
    }
    printf("census%s: loss %.3f\n", is_broken ? " of rows, broken" : "", worst);
    return worst;
}

START_TEST(a_person_of_any_length_costs_the_price_and_a_count_of_rows_is_caught)
{
    for (enum neighbours neighbours = 0; neighbours < 2; neighbours++) {
        double loss = worst_loss(neighbours, false);
        ck_assert(loss <= 1 && loss > 0.999);
        ck_assert_double_gt(worst_loss(neighbours, true), 100);
    }
}
END_TEST

/* Class 4 stands for 16 to 31 rows. Empty classes must add nothing, since the last would add the most. */
START_TEST(it_finds_the_agents_and_their_length)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (int run = 0; run < 1000; run++) {
        struct census census = census_take((uint32_t[LENGTH_CLASSES]){[4] = 10000}, census_price(EPSILON_ONE),
                                           NEIGHBOURS_ADD_REMOVE, &random);
        ck_assert_double_eq_tol(census.agents, 10000, 1400);
        ck_assert_double_eq(census.length, 23.5 * census.agents);
    }
}
END_TEST

TEST_SUITE("census", a_person_of_any_length_costs_the_price_and_a_count_of_rows_is_caught,
           it_finds_the_agents_and_their_length)
