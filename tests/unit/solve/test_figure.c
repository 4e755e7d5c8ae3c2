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
        REQUIRE(figure_release(&request, cohort_of(&instance.agents), &NEVER_STOPPED, &figure, NULL),
                "no figure");
        REQUIRE(0 <= figure.mean.low && figure.mean.low <= figure.mean.estimate &&
                    figure.mean.estimate <= figure.mean.high && figure.mean.high <= 1,
                "out of order");
        outcome.held += (figure.mean.low <= share && share <= figure.mean.high) / (double)RUNS;
        outcome.widest = fmax(outcome.widest, figure.mean.high - figure.mean.low);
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
        ck_assert(figure_release(&request, cohort_of(&instance.agents), &NEVER_STOPPED, &figure, NULL));
        double truth = instance_value(&instance, 5) / (1200000000 + 3000000000 + 38.5);
        ck_assert(figure.mean.low <= truth && truth <= figure.mean.high &&
                  figure.mean.high - figure.mean.low < 1e-6);
        ck_assert_double_eq_tol((double)figure.agents, 7000000078, 20);
    }
}
END_TEST

static bool holds(struct interval interval, double truth)
{
    return interval.low <= truth && truth <= interval.high;
}

/* Three sites in a row, 10 apart, with people 1 from each, and a fourth crowd out of reach. */
static void try_parts(int variant)
{
    static const uint32_t COUNTS[] = {3000, 500, 2500, 4000};
    enum objective_type type = variant % 2 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY;
    bool closes = variant / 2 % 2, by_item = variant / 4 % 2;
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){type, KIND_POINTS, 3, METRIC_L2, 4, .dimensions = 1}, 4);
    for (uint32_t at = 0; at < 4; at++) {
        instance.sites[at % 3] = 10.0 * (at % 3);
        instance_add_point(&instance, (double[]){10.0 * at + 1});
    }
    instance.agents.counts = COUNTS;
    struct figure_request request = {&instance.spec,
                                     ITEMS(0, 2),
                                     EPSILON_ONE / 10,
                                     (enum neighbours)(variant / 8),
                                     .seeded = true,
                                     .baseline = closes ? ITEMS(0, 1) : ITEMS(0),
                                     .by = by_item ? FIGURE_BY_ITEM : FIGURE_WHOLE};
    double worth = type == OBJECTIVE_RADIUS ? 1 : 0.75, today = worth * (closes ? 0.35 : 0.3),
           plan = worth * 0.55;
    double held[4] = {0}, width = 0;
    for (request.seed = 0; request.seed < RUNS; request.seed++) {
        struct figure whole, parts[3];
        REQUIRE(figure_release(&request, cohort_of(&instance.agents), &NEVER_STOPPED, &whole, parts),
                "no figure");
        held[0] += holds(whole.mean, plan);
        held[1] += holds(whole.baseline, today);
        held[2] += holds(whole.change, plan - today);
        held[3] += holds(parts[1].weight, COUNTS[2]);
        width += (whole.change.high - whole.change.low) / RUNS;
    }
    for (int at = 0; at < 3 + by_item; at++) {
        printf("%.1f%% ", 100 * held[at] / RUNS);
        ck_assert(held[at] / RUNS > 0.935 && held[at] / RUNS < 0.98);
    }
    /* Two plain figures share the same epsilon, and a reader takes one interval from the other. */
    double apart = try_figures(10000, today, 0.05, request.neighbours).widest +
                   try_figures(10000, plan, 0.05, request.neighbours).widest;
    printf("held; the change is %.2f points wide, and that of two figures %.2f\n", 100 * width, 100 * apart);
    ck_assert(by_item || width < 0.75 * apart);
}

START_TEST(intervals_for_a_change_and_for_loads_hold_the_truth_95_times_in_100)
{
    for (int variant = 0; variant < 8 * NEIGHBOURS_COUNT; variant++)
        try_parts(variant);
}
END_TEST

TEST_SUITE("figure", intervals_for_a_change_and_for_loads_hold_the_truth_95_times_in_100,
           the_interval_holds_the_truth_95_times_in_100, it_holds_for_billions_and_for_any_epsilon,
           the_mean_follows_rows_counts_and_weights)
