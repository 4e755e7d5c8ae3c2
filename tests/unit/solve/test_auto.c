/* Cases in which a careless plan would lose to plain greedy. */
#include "tests/unit/solve/model.h"
#include "tests/unit/unit.h"

#include <math.h>

/* One of {0, 1} and item 2. Greedy takes 0 for its slight lead, after which 2 adds nothing. */
START_TEST(the_continuous_greedy_and_auto_escape_greedys_trap)
{
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 3, .cap = 1}, 2100);
    for (uint32_t agent = 0; agent < 2100; agent++)
        instance_add_row(&instance, agent < 1000 ? ITEMS(0, 2) : agent < 2000 ? ITEMS(1) : ITEMS(0), NULL);
    struct solve_request request = {
        instance.spec,
        matroid_partition(3, (uint32_t[]){0, 0, 1}, (uint32_t[]){1, 1}, 2, NO_LIMIT, &(struct fault){0}),
        .algorithm = ALGORITHM_GREEDY, .privacy = {3 * EPSILON_ONE, 0}};
    ck_assert_double_eq(mean_value(request, &instance, 20), 1100);
    request.algorithm = ALGORITHM_CONTINUOUS_GREEDY;
    ck_assert_double_gt(mean_value(request, &instance, 100), 2000 * (1 - exp(-1)));
    request.algorithm = ALGORITHM_AUTO;
    ck_assert_double_eq(mean_value(request, &instance, 20), 2000);
    matroid_free(request.matroid);
}
END_TEST

/* A wallet that ran dry would turn large gains into a head count, and the answer would stay wrong at any
 * size. */
START_TEST(a_strong_signal_gives_auto_at_least_greedys_value)
{
    struct random random;
    random_seed(&random, 3, 0);
    for (uint32_t trial = 0; trial < 3 * MODEL_KINDS * OBJECTIVE_COUNT; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        model_random(&model, &random, trial % MODEL_INTERSECTION);
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, MODEL_ITEMS, 500);
        struct solve_request request = {instance.spec, model.matroid, .algorithm = ALGORITHM_GREEDY,
                                        .without_privacy = true};
        if (!is_accepted(&request))
            continue;
        double greedy = mean_value(request, &instance, 1);
        request = (struct solve_request){instance.spec, model.matroid, .privacy = {100 * EPSILON_ONE, 0}};
        double found = mean_value(request, &instance, 3);
        REQUIRE(found >= 0.99 * greedy, "trial %u: %g beside %g", trial, found, greedy);
    }
}
END_TEST

static double exact_greedy_value(struct solve_request request, const struct instance *instance)
{
    request.algorithm = ALGORITHM_GREEDY;
    request.without_privacy = true;
    return mean_value(request, instance, 1);
}

START_TEST(two_included_sites_at_one_address_do_not_mislead_auto)
{
    struct random random;
    random_seed(&random, 4, 0);
    AUTO(instance_release) struct instance instance;
    instance_init(&instance,
                  (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, 30, METRIC_L2, .reach = 0.4,
                                          .dimensions = 2},
                  10000);
    for (size_t at = 4; at < 60; at++)
        instance.sites[at] = random_unit(&random);
    for (uint32_t agent = 0; agent < 10000; agent++)
        instance_add_point(&instance, (double[]){sqrt(random_unit(&random)), sqrt(random_unit(&random))});
    struct solve_request request = {instance.spec, matroid_uniform(30, 6, &(struct fault){0}), ITEMS(0, 1),
                                    .privacy = {EPSILON_ONE, 0}};
    ck_assert_double_ge(mean_value(request, &instance, 5), 0.99 * exact_greedy_value(request, &instance));
    matroid_free(request.matroid);
}
END_TEST

/* Item u is named by 20 u agents, and everyone else names only what is in no ground set. */
START_TEST(a_few_interested_agents_among_many_are_all_heard)
{
    enum {
        AGENTS = 500000
    };
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 6, .cap = 1}, AGENTS);
    for (uint32_t item = 0; item < 6; item++)
        for (uint32_t agent = 0; agent < 20 * item; agent++)
            instance_add_row(&instance, ITEMS(item), NULL);
    while (instance.agents.count < AGENTS)
        instance_add_row(&instance, ITEMS(6), NULL);
    struct solve_request request = {instance.spec, matroid_uniform(6, 2, &(struct fault){0}),
                                    .privacy = {3 * EPSILON_ONE, 0}};
    ck_assert_double_eq(mean_value(request, &instance, 5), 180);
    matroid_free(request.matroid);
}
END_TEST

START_TEST(under_a_high_cap_auto_spends_what_greedy_leaves)
{
    struct random random;
    random_seed(&random, 5, 0);
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 30, .cap = 10}, 2000);
    for (uint32_t agent = 0; agent < 2000; agent++)
        instance_add_row(&instance, ITEMS(random_below(&random, 1 + random_below(&random, 30))), NULL);
    struct solve_request request = {instance.spec, matroid_uniform(30, 10, &(struct fault){0}),
                                    .privacy = {EPSILON_ONE / 10, 0}};
    double planned = mean_value(request, &instance, 50);
    request.algorithm = ALGORITHM_GREEDY;
    ck_assert_double_gt(planned, 1.05 * mean_value(request, &instance, 50));
    matroid_free(request.matroid);
}
END_TEST

/* A town of 3,000 in four districts, of which two are larger, among 300 million people who live far from it.
 */
START_TEST(a_nation_that_meets_one_towns_sites_is_as_good_as_the_town)
{
    enum {
        TOWN = 3000,
        ELSEWHERE = 300,
    };
    struct random random;
    random_seed(&random, 6, 0);
    AUTO(instance_release) struct instance instance;
    instance_init(
        &instance,
        (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, 8, METRIC_L2, .reach = 0.5, .dimensions = 1},
        TOWN + ELSEWHERE);
    uint32_t counts[TOWN + ELSEWHERE];
    /* The last site is in another town, so the box around the sites holds the whole nation. */
    for (uint32_t site = 0; site < 8; site++)
        instance.sites[site] = site < 7 ? site : 5000;
    for (uint32_t agent = 0; agent < TOWN + ELSEWHERE; agent++) {
        double district = agent % 100 < 27 ? 1 : agent % 100 < 54 ? 4 : agent % 100 < 77 ? 2 : 6;
        instance_add_point(&instance, (double[]){agent < TOWN ? district + random_unit(&random) / 10
                                                              : 20 + 4900 * random_unit(&random)});
        counts[agent] = agent < TOWN ? 1 : 1000000;
    }
    instance.agents.counts = counts;
    struct solve_request request = {instance.spec, matroid_uniform(8, 2, &(struct fault){0}),
                                    .privacy = {EPSILON_ONE, 0}, .seeded = true};
    for (; request.seed < 12; request.seed++) {
        request.algorithm = request.seed % 3 ? ALGORITHM_AUTO : ALGORITHM_GREEDY;
        request.objective.type = request.seed % 2 ? OBJECTIVE_FACILITY : OBJECTIVE_RADIUS;
        ck_assert_uint_eq(solved_mask(&request, &instance.agents), 1U << 1 | 1U << 4);
    }
    matroid_free(request.matroid);
}
END_TEST

TEST_SUITE("auto", the_continuous_greedy_and_auto_escape_greedys_trap,
           a_strong_signal_gives_auto_at_least_greedys_value,
           two_included_sites_at_one_address_do_not_mislead_auto,
           a_few_interested_agents_among_many_are_all_heard, under_a_high_cap_auto_spends_what_greedy_leaves,
           a_nation_that_meets_one_towns_sites_is_as_good_as_the_town)
