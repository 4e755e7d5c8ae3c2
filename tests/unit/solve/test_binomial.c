#include "solve/privacy/binomial.h"
#include "solve/privacy/noise.h"
#include "tests/unit/unit.h"

#include <math.h>

enum {
    CELLS = 161
};

/* Draws are counted in cells around the mean, of one number each unless the spread is wide. */
struct histogram {
    uint32_t trials;
    double chance;
    double mean, width;
    uint32_t draws, seen[CELLS];
};

static struct histogram histogram_for(uint32_t trials, double chance)
{
    return (struct histogram){trials, chance, round(trials * chance),
                              .width = ceil(sqrt(trials * chance * (1 - chance)) / 20)};
}

static size_t cell_of(const struct histogram *histogram, double successes)
{
    return (size_t)fmax(0, fmin(floor((successes - histogram->mean) / histogram->width) + 80, CELLS - 1));
}

static void record(struct histogram *histogram, uint32_t successes)
{
    REQUIRE(successes <= histogram->trials, "more successes than trials");
    histogram->seen[cell_of(histogram, successes)]++;
    histogram->draws++;
}

/* Pearson's statistic against the exact chances, within five of its standard errors. */
static void require_binomial(const struct histogram *histogram)
{
    double n = histogram->trials, expected[CELLS] = {0}, reach = 160 * histogram->width;
    uint64_t last = (uint64_t)fmin(n, histogram->mean + reach);
    for (uint64_t count = (uint64_t)fmax(0, histogram->mean - reach); count <= last; count++) {
        double k = (double)count;
        expected[cell_of(histogram, k)] +=
            histogram->draws * exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) +
                                   k * log(histogram->chance) + (n - k) * log1p(-histogram->chance));
    }
    double statistic = 0, freedom = 0, surplus = 0, due = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        surplus += histogram->seen[cell] - expected[cell];
        due += expected[cell];
        if (due < 10)
            continue;
        statistic += surplus * surplus / due;
        freedom++;
        surplus = due = 0;
    }
    ck_assert_msg(statistic < freedom + 5 * sqrt(2 * freedom) && surplus < 20, "%u trials at %g: %g on %g",
                  histogram->trials, histogram->chance, statistic, freedom);
}

START_TEST(fair_coins_are_binomial)
{
    static const uint32_t COINS[] = {1, 31, 32, 33, 1024, 1025, 1026, 100001, UINT32_MAX};
    struct random random;
    random_seed(&random, 1, 0);
    ck_assert_uint_eq(binomial_half(&random, 0), 0);
    for (size_t at = 0; at < COUNT_OF(COINS); at++) {
        struct histogram histogram = histogram_for(COINS[at], 0.5);
        while (histogram.draws < (COINS[at] == 1026 ? 1000000 : 100000))
            record(&histogram, binomial_half(&random, COINS[at]));
        require_binomial(&histogram);
    }
}
END_TEST

START_TEST(each_counted_row_is_kept_binomially)
{
    static const uint32_t COUNTS[] = {3, 0, 1, 40, 5000, UINT32_MAX};
    static const double RATES[] = {0x1p-30, 0.001, 0.5, 1, 2.3};
    struct random random;
    random_seed(&random, 2, 0);
    struct agents agents = {.count = COUNT_OF(COUNTS), .counts = COUNTS};
    for (size_t at = 0; at < COUNT_OF(RATES); at++) {
        struct histogram histograms[COUNT_OF(COUNTS)];
        for (size_t agent = 0; agent < COUNT_OF(COUNTS); agent++)
            histograms[agent] = histogram_for(COUNTS[agent], -expm1(-RATES[at]));
        for (uint32_t draw = 0; draw < 5000; draw++) {
            AUTO(sample_release) struct sample sample;
            REQUIRE(
                poisson_sample(&random, cohort_of(&agents), (uint64_t)ldexp(RATES[at], RATE_BITS), &sample),
                "out of memory");
            uint32_t kept[COUNT_OF(COUNTS)] = {0};
            for (uint32_t place = 0; place < sample.cohort.count; place++)
                kept[sample.members[place]] += cohort_people_at(sample.cohort, place);
            for (size_t agent = 0; agent < COUNT_OF(COUNTS); agent++)
                record(&histograms[agent], kept[agent]);
        }
        for (size_t agent = 0; agent < COUNT_OF(COUNTS); agent++)
            if (COUNTS[agent] > 0)
                require_binomial(&histograms[agent]);
    }
}
END_TEST

TEST_SUITE("binomial", fair_coins_are_binomial, each_counted_row_is_kept_binomially)
