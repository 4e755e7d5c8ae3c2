/* `auto` under a money budget, with and without privacy. */
#include "tests/unit/solve/model.h"
#include "tests/unit/unit.h"

#include <math.h>

/* Adds a random knapsack of one or two parts to the model's constraint, or puts it in its place. */
static void add_knapsack(struct model *model, struct random *random, bool alone)
{
    int64_t costs[MODEL_ITEMS], limits[] = {random_below(random, 150), random_below(random, 80)};
    uint32_t part_of[MODEL_ITEMS], parts = 1 + random_below(random, 2);
    for (uint32_t item = 0; item < MODEL_ITEMS; item++) {
        costs[item] = random_below(random, 1U << random_below(random, 8));
        part_of[item] = random_below(random, parts);
    }
    for (uint32_t set = 0; set < MODEL_SETS; set++) {
        int64_t spent[2] = {0, 0};
        for (uint32_t item = 0; item < MODEL_ITEMS; item++)
            spent[part_of[item]] += set >> item & 1 ? costs[item] : 0;
        model->independent[set] =
            (alone || model->independent[set]) && spent[0] <= limits[0] && spent[1] <= limits[1];
    }
    struct fault fault;
    struct matroid *knapsack =
        matroid_knapsack(&(struct knapsack){MODEL_ITEMS, costs, part_of, limits, parts}, &fault);
    if (alone)
        matroid_free(model->matroid);
    model->matroid =
        alone ? knapsack : matroid_intersection((struct matroid *[]){model->matroid, knapsack}, 2, &fault);
}

START_TEST(every_answer_is_affordable_and_without_noise_the_best)
{
    struct random random;
    random_seed(&random, 1, 0);
    double shares = 0;
    const uint32_t trials = 20 * OBJECTIVE_COUNT;
    for (uint32_t trial = 0; trial < trials; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        model_random(&model, &random, random_below(&random, MODEL_INTERSECTION));
        add_knapsack(&model, &random, random_below(&random, 2));
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, MODEL_ITEMS, 100);
        uint32_t included = trial % 3 == 0 && model.independent[1];
        double best = 0;
        for (uint32_t set = 0; set < MODEL_SETS; set++)
            if (model.independent[set] && (set & included) == included)
                best = fmax(best, instance_value(&instance, set));
        for (uint32_t way = 0; way < 4; way++) {
            struct solve_request request = {instance.spec,
                                            model.matroid,
                                            {ITEMS(0).items, included},
                                            .without_privacy = way == 0,
                                            .privacy = {way == 1 ? 100 * EPSILON_ONE : EPSILON_ONE / 10, 0},
                                            .method = way == 3 ? METHOD_COUNTS : METHOD_PICKS,
                                            .seeded = true,
                                            .seed = trial};
            uint32_t answer = solved_mask(&request, &instance.agents);
            REQUIRE(model.independent[answer] && (answer & included) == included, "trial %u, way %u", trial,
                    way);
            REQUIRE(!objective_is_monotone(&instance.spec) || model_is_maximal(&model, answer, ~0U),
                    "trial %u, way %u: money is left", trial, way);
            if (instance.spec.type == OBJECTIVE_FUNDING) /* it follows a rule, and does not seek the best */
                continue;
            double value = instance_value(&instance, answer);
            REQUIRE(way > 0 || value >= 0.999 * best, "trial %u: %g beside %g", trial, value, best);
            shares += way != 1 ? 0 : best > 0 ? value / best : 1;
        }
    }
    ck_assert_double_gt(shares / (20 * (OBJECTIVE_COUNT - 1)), 0.97);
}
END_TEST

/* Each item's people name it alone. Item 0 costs the whole budget, and each other a hundredth. */
static uint32_t choice_between(uint32_t for_the_dear, uint32_t for_each_cheap, struct solve_request request)
{
    int64_t costs[11] = {100, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 11, .cap = 1},
                  for_the_dear + 10 * for_each_cheap);
    for (uint32_t item = 0; item < 11; item++)
        for (uint32_t left = item ? for_each_cheap : for_the_dear; left > 0; left--)
            instance_add_row(&instance, ITEMS(item), NULL);
    request.objective = instance.spec;
    request.matroid =
        matroid_knapsack(&(struct knapsack){11, costs, NULL, (int64_t[]){100}, 1}, &(struct fault){0});
    request.privacy.epsilon = EPSILON_ONE;
    request.seeded = true;
    uint32_t answer = solved_mask(&request, &instance.agents);
    matroid_free(request.matroid);
    return answer;
}

START_TEST(one_dear_item_and_many_cheap_ones_each_win_when_they_are_worth_more)
{
    const struct solve_request ways[] = {
        {.without_privacy = true}, {.method = METHOD_PICKS}, {.method = METHOD_COUNTS}};
    for (size_t way = 0; way < COUNT_OF(ways); way++) {
        ck_assert_uint_eq(choice_between(2000, 50, ways[way]), 1);
        ck_assert_uint_eq(choice_between(250, 50, ways[way]), 0x7fe);
    }
}
END_TEST

/* The exact optimum of an additive objective comes from the usual table over the money left. */
START_TEST(an_additive_election_is_decided_within_half_a_percent_of_the_optimum)
{
    enum {
        PROJECTS = 32,
        BUDGET = 1000,
    };
    struct random random;
    random_seed(&random, 2, 0);
    for (uint32_t trial = 0; trial < 10; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_init(&instance,
                      (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, PROJECTS, .cap = 1},
                      PROJECTS);
        int64_t costs[PROJECTS];
        uint32_t votes[PROJECTS], most[BUDGET + 1] = {0}, found = 0;
        for (uint32_t item = 0; item < PROJECTS; item++) {
            costs[item] = 10 + random_below(&random, 400);
            votes[item] = (uint32_t)costs[item] + random_below(&random, 200);
            instance_add_row(&instance, ITEMS(item), NULL);
            for (int64_t left = BUDGET; left >= costs[item]; left--)
                most[left] = (uint32_t)fmax(most[left], most[left - costs[item]] + votes[item]);
        }
        instance.agents.counts = votes;
        struct solve_request request = {
            instance.spec,
            matroid_knapsack(&(struct knapsack){PROJECTS, costs, NULL, (int64_t[]){BUDGET}, 1},
                             &(struct fault){0}),
            .without_privacy = true};
        for (uint32_t answer = solved_mask(&request, &instance.agents); answer; answer &= answer - 1)
            found += votes[__builtin_ctz(answer)];
        matroid_free(request.matroid);
        REQUIRE(found >= 0.995 * most[BUDGET], "trial %u: %u beside %u", trial, found, most[BUDGET]);
    }
}
END_TEST

TEST_SUITE("knapsack", every_answer_is_affordable_and_without_noise_the_best,
           one_dear_item_and_many_cheap_ones_each_win_when_they_are_worth_more,
           an_additive_election_is_decided_within_half_a_percent_of_the_optimum)
