#include "base/memory.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/rounding.h"
#include "tests/unit/solve/model.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <string.h>

enum {
    ROUNDS = 4,
    RUNS = 3000,
};

/* Five standard errors of a mean of numbers from 0 to 1. */
#define TOLERANCE (2.5 / sqrt(RUNS))

struct tally {
    double frequency[MODEL_ITEMS];
    double value;
};

static void count_answer(struct tally *tally, const struct instance *instance, uint32_t answer)
{
    for (uint32_t item = 0; item < MODEL_ITEMS; item++)
        tally->frequency[item] += (double)(answer >> item & 1) / RUNS;
    tally->value += instance_agent_value(instance, 0, answer) / RUNS;
}

static void require_faithful(const struct tally *tally, const struct instance *instance, const double *levels)
{
    for (uint32_t item = 0; item < MODEL_ITEMS; item++)
        ck_assert_double_eq_tol(tally->frequency[item], levels[item], TOLERANCE);
    ck_assert_double_ge(tally->value, instance_extension(instance, 0, levels) - TOLERANCE);
}

static void random_basis(struct constraint *constraint, struct random *random, uint32_t *items)
{
    uint32_t candidates[MODEL_ITEMS];
    for (struct item_set basis = {items, 0}; basis.count < constraint->rank; basis.count++)
        items[basis.count] = candidates[random_below(
            random, (uint32_t)constraint_candidates(constraint, basis, 0, candidates))];
}

START_TEST(swap_rounding_keeps_each_level_and_the_value)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t trial = 0; trial < MODEL_INTERSECTION * OBJECTIVE_COUNT; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        AUTO(constraint_release) struct constraint constraint;
        model_random(&model, &random, trial % MODEL_INTERSECTION);
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, MODEL_ITEMS, 1);
        ck_assert(constraint_init(&constraint,
                                  &(struct solve_request){instance.spec, .matroid = model.matroid},
                                  &(struct fault){0}));
        uint32_t bases[ROUNDS * MODEL_ITEMS] = {0}, merged[ROUNDS * MODEL_ITEMS];
        double levels[MODEL_ITEMS] = {0};
        for (size_t round = 0; round < ROUNDS; round++)
            random_basis(&constraint, &random, bases + round * constraint.rank);
        for (uint32_t at = 0; at < ROUNDS * constraint.rank; at++)
            levels[bases[at]] += 1.0 / ROUNDS;
        struct tally tally = {0};
        for (uint32_t run = 0; run < RUNS; run++) {
            memcpy(merged, bases, sizeof bases);
            for (uint32_t round = 1; round < ROUNDS; round++)
                merge_bases(&constraint, &random, merged, merged + (size_t)round * constraint.rank, round);
            uint32_t answer = 0;
            for (uint32_t at = 0; at < constraint.rank; at++)
                answer |= 1U << merged[at];
            REQUIRE(model.independent[answer] && model_is_maximal(&model, answer, UINT32_MAX),
                    "trial %u: no basis", trial);
            count_answer(&tally, &instance, answer);
        }
        require_faithful(&tally, &instance, levels);
    }
}
END_TEST

/* Without noise the climb is the same each time, so only the rounding varies. */
static uint32_t climb(struct run *run, const struct instance *instance, double *levels)
{
    run->public_agents = cohort_of(&instance->agents);
    REQUIRE(run_open(run, (struct accounting){0}, (struct step_size){ROUNDS, true}, 0) &&
                continuous_climb(run),
            "the climb failed");
    uint32_t answer = 0;
    for (uint32_t at = 0; at < run->set.count; at++)
        answer |= run->set.items[at] < MODEL_ITEMS ? 1U << run->set.items[at] : 0;
    for (uint32_t item = 0; item < MODEL_ITEMS; item++)
        levels[item] = run->sum.solution.level[item];
    run_close(run);
    return answer;
}

START_TEST(the_measured_greedy_gives_each_item_its_level)
{
    struct random random;
    random_seed(&random, 2, 0);
    uint32_t thinned = 0;
    for (uint32_t trial = 0; trial < 2 * MODEL_INTERSECTION; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        model_random(&model, &random, trial % MODEL_INTERSECTION);
        instance_random(&instance, &random, trial % 2 ? OBJECTIVE_CUT : OBJECTIVE_TABLE, MODEL_ITEMS, 8);
        struct solve_request request = {instance.spec, model.matroid, .without_privacy = true,
                                        .seeded = true};
        uint32_t chosen[MODEL_ITEMS], candidates[2 * MODEL_ITEMS];
        struct run run = {&request, &(struct solve_control){0}, .set = {chosen, 0}, .candidates = candidates};
        random_seed(&run.random, 3, trial);
        ck_assert(constraint_init(&run.constraint, &request, &(struct fault){0}));
        double levels[MODEL_ITEMS];
        struct tally tally = {0};
        for (uint32_t repeat = 0; repeat < RUNS; repeat++)
            count_answer(&tally, &instance, climb(&run, &instance, levels));
        constraint_release(&run.constraint);
        require_faithful(&tally, &instance, levels);
        for (uint32_t item = 0; item < MODEL_ITEMS; item++)
            thinned += levels[item] > 0.5;
    }
    ck_assert_uint_gt(thinned, 5);
}
END_TEST

TEST_SUITE("rounding", swap_rounding_keeps_each_level_and_the_value,
           the_measured_greedy_gives_each_item_its_level)
