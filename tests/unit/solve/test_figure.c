#include "solve/privacy/figure.h"
#include "tests/unit/solve/instance.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>

enum {
    RUNS = 2000
};

struct outcome {
    double held; /* the share of the intervals that hold the truth */
    double widest;
    double agents; /* the mean of the noisy numbers */
};

/* Two counted rows: those whom the set serves, and the rest. */
static struct outcome try_figures(uint32_t people, double share, double epsilon, enum neighbours neighbours)
{
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 2, .cap = 1}, 2);
    instance_add_row(&instance, ITEMS(0), NULL);
    instance_add_row(&instance, ITEMS(1), NULL);
    uint32_t served = (uint32_t)llround(people * share), counts[] = {served, people - served};
    instance.agents.counts = counts;
    struct figure_request request = {&instance.spec, ITEMS(0), llround(epsilon * EPSILON_ONE), neighbours,
                                     .seeded = true};
    struct outcome outcome = {0};
    for (uint32_t run = 0; run < RUNS; run++) {
        struct figure figure;
        request.seed = (uint64_t)served * RUNS + run;
        REQUIRE(figure_release(&request, cohort_of(&instance.agents), &NEVER_STOPPED, &figure), "no figure");
        REQUIRE(0 <= figure.low && figure.low <= figure.mean && figure.mean <= figure.high &&
                    figure.high <= 1,
                "out of order");
        outcome.held += (figure.low <= share && share <= figure.high) / (double)RUNS;
        outcome.widest = fmax(outcome.widest, figure.high - figure.low);
        outcome.agents += (double)figure.agents / RUNS;
    }
    return outcome;
}

/* The chance of 95% has a standard error of half a point in so many runs. Near 0 and 1, and for few people,
 * the interval errs on the safe side. */
START_TEST(the_interval_holds_the_truth_95_times_in_100)
{
    static const uint32_t PEOPLE[] = {0, 200, 10000};
    static const double SHARES[] = {0, 0.005, 0.3, 0.5, 0.99, 1};
    for (enum neighbours neighbours = 0; neighbours < NEIGHBOURS_COUNT; neighbours++) {
        for (const uint32_t *people = PEOPLE; people < PEOPLE + COUNT_OF(PEOPLE); people++) {
            for (const double *share = SHARES; share < SHARES + COUNT_OF(SHARES); share++) {
                struct outcome outcome = try_figures(*people, *share, 0.05, neighbours);
                printf("%s, %u people, a share of %g: held in %.1f%%, at most %.2f points wide\n",
                       NEIGHBOURS_NAMES[neighbours], *people, *share, 100 * outcome.held,
                       100 * outcome.widest);
                ck_assert_double_gt(outcome.held, 0.935);
                if (*people < 10000)
                    continue;
                ck_assert_double_lt(outcome.held, *share > 0.1 && *share < 0.9 ? 0.965 : 0.99);
                ck_assert_double_lt(outcome.widest, 0.02);
                ck_assert_double_eq_tol(outcome.agents, *people, 4);
            }
        }
    }
}
END_TEST

START_TEST(it_holds_for_billions_and_for_any_epsilon)
{
    static const double EPSILONS[] = {1e-9, 1e-6, 100};
    for (size_t at = 0; at < COUNT_OF(EPSILONS); at++)
        ck_assert_double_gt(try_figures(4000000000, 0.25, EPSILONS[at], NEIGHBOURS_ADD_REMOVE).held, 0.935);
}
END_TEST

START_TEST(the_mean_follows_rows_counts_and_weights)
{
    static const uint32_t COUNTS[] = {4000000000, 0, 3000000000, 1, 77};
    static const double WEIGHTS[] = {0.3, 1, 1, 0, 0.5};
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t trial = 0; trial < 10 * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, 4, COUNT_OF(COUNTS));
        instance.agents.counts = COUNTS;
        instance.agents.weights = WEIGHTS;
        struct figure_request request = {&instance.spec,           ITEMS(0, 2),      EPSILON_ONE,
                                         trial % NEIGHBOURS_COUNT, .weighted = true, .seeded = true};
        struct figure figure;
        ck_assert(figure_release(&request, cohort_of(&instance.agents), &NEVER_STOPPED, &figure));
        double truth = instance_value(&instance, 5) / (1200000000 + 3000000000 + 38.5);
        ck_assert(figure.low <= truth && truth <= figure.high && figure.high - figure.low < 1e-6);
        ck_assert_double_eq_tol((double)figure.agents, 7000000078, 20);
    }
}
END_TEST

TEST_SUITE("figure", the_interval_holds_the_truth_95_times_in_100, it_holds_for_billions_and_for_any_epsilon,
           the_mean_follows_rows_counts_and_weights)
