#include "base/memory.h"
#include "solve/rehearsal.h"
#include "tests/unit/solve/model.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void vary_method(struct solve_request *request, struct random *random)
{
    request->algorithm = random_below(random, 3) ? random_below(random, ALGORITHM_COUNT) : ALGORITHM_AUTO;
    request->calibration = random_below(random, 4) ? CALIBRATION_TIGHT : CALIBRATION_PUBLISHED;
    request->neighbours = random_below(random, NEIGHBOURS_COUNT);
    request->eta = 0.2 + 0.8 * random_unit(random);
    request->samples = random_below(random, 8) ? 0 : 20;
    request->without_privacy = random_below(random, 8) == 0;
    request->privacy.epsilon = (int64_t)pow(10, 3 + 8 * random_unit(random));
    request->privacy.delta = random_below(random, 2) ? DELTA_ONE / 1000000 : 0;
    request->expected_agents = random_below(random, 2) ? 0 : UINT64_C(1) << random_below(random, 30);
    request->seeded = true;
    request->seed = random_word(random);
}

START_TEST(every_answer_is_independent_and_obeys_include_and_exclude)
{
    struct random random;
    random_seed(&random, 1, 0);
    uint32_t ran[ALGORITHM_COUNT] = {0};
    for (uint32_t trial = 0; trial < 4000; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        model_random(&model, &random, trial % MODEL_KINDS);
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, MODEL_ITEMS,
                        random_below(&random, 4) * 5);
        uint32_t included = (1U << random_below(&random, 2 * MODEL_ITEMS)) % MODEL_SETS, rooms[2][32];
        uint32_t excluded = (1U << random_below(&random, 2 * MODEL_ITEMS)) % MODEL_SETS & ~included;
        struct solve_request request = {instance.spec, model.matroid, list_of_mask(included, rooms[0]),
                                        .exclude = list_of_mask(excluded, rooms[1])};
        vary_method(&request, &random);
        if (!is_accepted(&request))
            continue;
        ran[request.algorithm]++;
        uint32_t answer = solved_mask(&request, &instance.agents);
        REQUIRE(model.independent[answer] && (answer & (included | excluded)) == included, "trial %u: %x",
                trial, answer);
        bool may_decline = !objective_is_monotone(&instance.spec) ||
                           request.algorithm == ALGORITHM_MEASURED_GREEDY ||
                           request.algorithm == ALGORITHM_SUBSAMPLE_GREEDY;
        REQUIRE(may_decline || model_is_maximal(&model, answer, ~excluded), "trial %u: room is left", trial);
    }
    for (size_t algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
        ck_assert_uint_gt(ran[algorithm], 30);
}
END_TEST

START_TEST(without_noise_each_algorithm_reaches_its_guarantee)
{
    /* With a step of 1/T, 1 - 1/e becomes 1 - (1 + 1/T)^-T, and 1/e loses at most the step. */
    const double step = 0.05, climbed = 1 - pow(1 + step, -1 / step), measured = exp(-1) - step;
    struct random random;
    random_seed(&random, 2, 0);
    for (uint32_t trial = 0; trial < 2 * MODEL_INTERSECTION * OBJECTIVE_COUNT; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        model_random(&model, &random, trial % MODEL_INTERSECTION);
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, MODEL_ITEMS, 6);
        double best = 0;
        for (uint32_t set = 0; set < MODEL_SETS; set++)
            best = model.independent[set] ? fmax(best, instance_value(&instance, set)) : best;
        const double shares[ALGORITHM_COUNT] = {
            [ALGORITHM_AUTO] = 0.999,
            [ALGORITHM_CONTINUOUS_GREEDY] = climbed,
            [ALGORITHM_MEASURED_GREEDY] = measured,
            [ALGORITHM_GREEDY] = trial % MODEL_INTERSECTION == MODEL_UNIFORM ? 1 - exp(-1) : 0.5,
            [ALGORITHM_COMPOSITION_GREEDY] = 0.5,
            [ALGORITHM_SUBSAMPLE_GREEDY] = exp(-1) * (1 - exp(-1)),
        };
        struct solve_request request = {instance.spec, model.matroid, .eta = step, .without_privacy = true};
        for (; request.algorithm < ALGORITHM_RANDOM; request.algorithm++)
            REQUIRE(!is_accepted(&request) || mean_value(request, &instance, request.algorithm ? 40 : 1) >=
                                                  shares[request.algorithm] * best - 1e-9,
                    "trial %u: %s falls short", trial, ALGORITHM_NAMES[request.algorithm]);
    }
}
END_TEST

static void build_line(struct instance *instance, uint32_t sites, uint32_t agents, double at)
{
    instance_init(instance,
                  (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, sites, METRIC_L2, .reach = 9,
                                          .dimensions = 1},
                  agents);
    for (uint32_t site = 0; site < sites; site++)
        instance->sites[site] = site;
    for (uint32_t agent = 0; agent < agents; agent++)
        instance_add_point(instance, &at);
}

START_TEST(identical_agents_get_their_site)
{
    AUTO(instance_release) struct instance instance;
    build_line(&instance, 10, 100000, 6.1);
    struct solve_request request = {instance.spec, matroid_uniform(10, 1, &(struct fault){0}),
                                    .privacy = {10 * EPSILON_ONE, 0}};
    static const enum algorithm ALGORITHMS[] = {ALGORITHM_AUTO, ALGORITHM_GREEDY,
                                                ALGORITHM_COMPOSITION_GREEDY, ALGORITHM_CONTINUOUS_GREEDY};
    for (size_t at = 0; at < COUNT_OF(ALGORITHMS); at++) {
        request.algorithm = ALGORITHMS[at];
        ck_assert_uint_eq(solved_mask(&request, &instance.agents), 1U << 6);
    }
    matroid_free(request.matroid);
}
END_TEST

START_TEST(ranks_around_the_number_of_items_fill_up_when_every_gain_is_zero)
{
    AUTO(instance_release) struct instance instance;
    build_line(&instance, 5, 3, 1000);
    for (uint32_t trial = 0; trial < 3 * 2 * ALGORITHM_COUNT; trial++) {
        uint32_t rank = 4 + trial % 3;
        struct solve_request request = {instance.spec, matroid_uniform(5, rank, &(struct fault){0}),
                                        .algorithm = trial % ALGORITHM_COUNT, .without_privacy = trial % 2,
                                        .privacy = {EPSILON_ONE, 0}};
        int count = __builtin_popcount(solved_mask(&request, &instance.agents));
        if (request.algorithm != ALGORITHM_MEASURED_GREEDY && request.algorithm != ALGORITHM_SUBSAMPLE_GREEDY)
            ck_assert_int_eq(count, rank < 5 ? rank : 5);
        matroid_free(request.matroid);
    }
}
END_TEST

START_TEST(unseeded_jobs_differ)
{
    AUTO(instance_release) struct instance instance;
    build_line(&instance, 30, 0, 0);
    struct solve_request request = {instance.spec, matroid_uniform(30, 15, &(struct fault){0}),
                                    .privacy = {EPSILON_ONE, 0}};
    /* Two of the 1.6e8 sets agree by chance too seldom to matter. */
    static const enum algorithm ALGORITHMS[] = {ALGORITHM_GREEDY, ALGORITHM_RANDOM};
    for (size_t at = 0; at < COUNT_OF(ALGORITHMS); at++) {
        request.algorithm = ALGORITHMS[at];
        uint32_t first = solved_mask(&request, &instance.agents);
        ck_assert_uint_ne(solved_mask(&request, &instance.agents), first);
    }
    matroid_free(request.matroid);
}
END_TEST

START_TEST(threads_change_no_answer_and_a_stop_is_obeyed)
{
    struct random random;
    random_seed(&random, 4, 0);
    struct fault fault;
    struct solve_control shared = {.team = team_new(3, &fault)};
    for (uint32_t trial = 0; trial < 2 * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, 30, 70000);
        struct solve_request request = {instance.spec,
                                        matroid_uniform(30, 3, &fault),
                                        .algorithm = trial % 2 ? ALGORITHM_AUTO : ALGORITHM_MEASURED_GREEDY,
                                        .calibration = CALIBRATION_PUBLISHED,
                                        .eta = 0.5,
                                        .privacy = {EPSILON_ONE / 10, 1},
                                        .seeded = true};
        struct selection selection;
        uint32_t room[32];
        struct item_list alone = list_of_mask(solved_mask(&request, &instance.agents), room);
        shared.stop = false;
        ck_assert(solve_run(&request, cohort_of(&instance.agents), &shared, &selection, &fault));
        ck_assert(selection.count == alone.count &&
                  memcmp(selection.items, room, alone.count * sizeof *room) == 0);
        free(selection.items);
        shared.stop = true;
        ck_assert(!solve_run(&request, cohort_of(&instance.agents), &shared, &selection, &fault) &&
                  fault.code == ERROR_BUSY);
        ck_assert(!solve_evaluate(&instance.spec, cohort_of(&instance.agents), alone, &shared, &(double){0},
                                  &fault));
        matroid_free(request.matroid);
    }
    team_free(shared.team);
}
END_TEST

START_TEST(a_rehearsal_rises_from_chance_to_greedy)
{
    AUTO(instance_release) struct instance instance;
    build_line(&instance, 10, 5, 2.2);
    struct solve_request request = {instance.spec, matroid_uniform(10, 2, &(struct fault){0}),
                                    .seeded = true};
    struct rehearsal_point points[] = {{.epsilon = EPSILON_ONE / 1000000}, {.epsilon = EPSILON_ONE}};
    struct rehearsal rehearsal = {200, 1000, points, .point_count = 2};
    struct solve_control control = {0};
    ck_assert(solve_rehearse(&request, &instance.agents, &control, &rehearsal, &(struct fault){0}));
    matroid_free(request.matroid);
    ck_assert_double_eq_tol(rehearsal.greedy_value, 1000 * (1 - 0.2 / 9), 1e-6);
    ck_assert(fabs(points[0].mean) < 0.4 && points[0].low < points[0].mean &&
              points[0].mean < points[0].high);
    ck_assert(points[1].mean > 0.99 && points[1].deviation < 0.05);
    ck_assert_uint_eq(control.permille, 1000);
}
END_TEST

START_TEST(a_rehearsal_says_when_there_is_nothing_to_measure)
{
    for (uint32_t served = 0; served < 2; served++) {
        AUTO(instance_release) struct instance instance;
        build_line(&instance, 4, 5, served ? 1 : 1000);
        instance.spec.type = OBJECTIVE_RADIUS;
        struct solve_request request = {instance.spec, matroid_uniform(4, 2, &(struct fault){0}),
                                        .seeded = true};
        struct rehearsal_point point = {.epsilon = EPSILON_ONE, .mean = 1};
        struct rehearsal rehearsal = {5, 0, &point, .point_count = 1};
        ck_assert(solve_rehearse(&request, &instance.agents, &(struct solve_control){0}, &rehearsal,
                                 &(struct fault){0}));
        matroid_free(request.matroid);
        ck_assert(rehearsal.verdict == (served ? REHEARSAL_NO_GAP : REHEARSAL_NOTHING_SERVED) &&
                  point.mean == 0);
    }
}
END_TEST

START_TEST(a_rehearsal_draws_people_and_not_rows)
{
    AUTO(instance_release) struct instance instance;
    build_line(&instance, 10, 3, 1000);
    instance.coordinates[1] = 2;
    instance.agents.counts = (uint32_t[]){0, 3000000000U, 1000000000U};
    struct solve_request request = {instance.spec, matroid_uniform(10, 2, &(struct fault){0}),
                                    .seeded = true};
    struct rehearsal rehearsal = {2, 4000, &(struct rehearsal_point){.epsilon = EPSILON_ONE},
                                  .point_count = 1};
    ck_assert(solve_rehearse(&request, &instance.agents, &(struct solve_control){0}, &rehearsal,
                             &(struct fault){0}));
    matroid_free(request.matroid);
    ck_assert_double_eq_tol(rehearsal.greedy_value, 3000, 120);
}
END_TEST

TEST_SUITE("algorithm", every_answer_is_independent_and_obeys_include_and_exclude,
           without_noise_each_algorithm_reaches_its_guarantee, unseeded_jobs_differ,
           identical_agents_get_their_site, ranks_around_the_number_of_items_fill_up_when_every_gain_is_zero,
           threads_change_no_answer_and_a_stop_is_obeyed, a_rehearsal_rises_from_chance_to_greedy,
           a_rehearsal_says_when_there_is_nothing_to_measure, a_rehearsal_draws_people_and_not_rows)
