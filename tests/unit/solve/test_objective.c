#include "base/memory.h"
#include "tests/unit/solve/probe.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <string.h>

enum {
    ITEM_COUNT = 6,
    SETS = 1 << ITEM_COUNT,
    STEP_SIZES = 3,
};

static struct step_size step_size_for(uint32_t trial, struct random *random)
{
    uint32_t kind = trial / OBJECTIVE_COUNT % STEP_SIZES;
    return kind == 0 ? UNIT_STEP : (struct step_size){2 + random_below(random, 6), kind == 2};
}

static struct cohort all_rows(const struct instance *instance)
{
    return (struct cohort){.agents = &instance->agents, .count = instance->rows};
}

/* A step up; now and then straight to 1, as for `include`, or, under the unit step, down again. */
static double next_level(const struct solution *solution, uint32_t item, struct random *random)
{
    if (solution->step_size.rounds == 1 && solution->level[item] == 1)
        return 0;
    return random_below(random, 12) ? level_after_step(solution->step_size, solution->level[item]) : 1;
}

static void require_submodular(const double *value, bool monotone)
{
    REQUIRE(value[0] == 0, "the empty set is worth %g", value[0]);
    for (uint32_t set = 0; set < SETS; set++) {
        REQUIRE(value[set] >= -1e-12 && value[set] <= 1 + 1e-12, "a value of %g", value[set]);
        for (uint32_t other = 0; other < SETS; other++) {
            REQUIRE(value[set] + value[other] >= value[set | other] + value[set & other] - 1e-12,
                    "not submodular");
            REQUIRE(!monotone || value[set | other] >= value[set] - 1e-12, "not monotone");
        }
    }
}

START_TEST(each_objective_is_submodular_in_range_and_as_defined)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t trial = 0; trial < 40 * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, ITEM_COUNT, 1);
        double value[SETS];
        for (uint32_t set = 0, room[32]; set < SETS; set++) {
            REQUIRE(solve_evaluate(&instance.spec, cohort_of(&instance.agents), list_of_mask(set, room),
                                   &(struct solve_control){0}, &value[set], &(struct fault){0}),
                    "trial %u failed", trial);
            REQUIRE(fabs(value[set] - instance_value(&instance, set)) < 1e-9, "trial %u, set %x", trial, set);
        }
        require_submodular(value, objective_is_monotone(&instance.spec));
    }
}
END_TEST

static double largest_error(const struct instance *instance, struct probe *probe)
{
    double largest = 0, levels[ITEM_COUNT];
    for (uint32_t item = 0; item < ITEM_COUNT; item++) {
        const int32_t *gains = probe_gains(probe, item);
        memcpy(levels, probe->solution.level, sizeof levels);
        levels[item] = level_after_step(probe->solution.step_size, levels[item]);
        for (uint32_t agent = 0; agent < instance->agents.count; agent++) {
            double exact = instance_extension(instance, agent, levels) -
                           instance_extension(instance, agent, probe->solution.level);
            struct row_span rows = cohort_rows(cohort_of(&instance->agents), agent);
            double mean = 0;
            for (uint32_t row = rows.first; row < rows.first + rows.count; row++)
                mean += (double)gains[row] / GAIN_ONE / rows.count;
            largest = fmax(largest, fabs(mean - exact));
        }
    }
    return largest;
}

static void compare_with_extension(uint32_t trials, uint32_t samples, uint32_t moves)
{
    struct random random;
    random_seed(&random, 2, samples);
    for (uint32_t trial = 0; trial < trials; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, ITEM_COUNT, 3);
        struct step_size step_size = step_size_for(trial, &random);
        AUTO(probe_release) struct probe probe;
        probe_open(&probe, &instance.spec, all_rows(&instance), step_size, samples);
        /* Layers hold 15 bits, and a mean of s samples errs by 0.5 / sqrt(s) or less. */
        double tolerance = instance.spec.kind == KIND_POINTS && step_size.rounds > 1 ? 2e-4 : 2e-6;
        if (samples > 0 && step_size.rounds > 1)
            tolerance = 2.5 / sqrt(samples);
        for (uint32_t move = 0; move < moves; move++) {
            uint32_t item = random_below(&random, ITEM_COUNT);
            probe_move(&probe, item, next_level(&probe.solution, item, &random));
            double error = move % 4 == 3 ? largest_error(&instance, &probe) : 0;
            REQUIRE(error < tolerance, "trial %u, move %u: an error of %g", trial, move, error);
        }
    }
}

START_TEST(gains_are_steps_of_the_multilinear_extension)
{
    compare_with_extension(12 * STEP_SIZES * OBJECTIVE_COUNT, 0, 16);
}
END_TEST

START_TEST(the_proxy_comes_close_to_the_extension)
{
    compare_with_extension(STEP_SIZES * OBJECTIVE_COUNT, 10000, 8);
}
END_TEST

/* Promise 1: whoever else is there, each row has the very same integer gains. */
static void compare_cohorts(const struct instance *instance, struct random *random,
                            struct step_size step_size, uint32_t samples, uint32_t kept)
{
    AUTO_FREE uint32_t *members = NEW_ARRAY(uint32_t, kept);
    REQUIRE(members, "out of memory");
    for (uint32_t at = 0; at < kept; at++)
        members[at] = random_below(random, instance->rows);
    AUTO(probe_release) struct probe all;
    AUTO(probe_release) struct probe some;
    probe_open(&all, &instance->spec, all_rows(instance), step_size, samples);
    probe_open(&some, &instance->spec, (struct cohort){&instance->agents, members, .count = kept}, step_size,
               samples);
    for (uint32_t move = 0; move < (samples ? 8 : 60); move++) {
        uint32_t item = random_below(random, instance->spec.items);
        const int32_t *in_all = probe_gains(&all, item), *in_some = probe_gains(&some, item);
        for (uint32_t at = 0; at < kept; at++)
            REQUIRE(in_some[at] == in_all[members[at]], "%s: a gain depends on other agents",
                    OBJECTIVE_NAMES[instance->spec.type]);
        double level = next_level(&all.solution, item, random);
        probe_move(&all, item, level);
        probe_move(&some, item, level);
    }
}

START_TEST(a_gain_depends_on_one_agent_alone)
{
    struct random random;
    random_seed(&random, 3, 0);
    for (uint32_t trial = 0; trial < 6 * STEP_SIZES * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        /* Large enough for boxes to be skipped, and now and then for more than one part. */
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, 20, trial % 23 ? 1500 : 40000);
        struct step_size step_size = step_size_for(trial, &random);
        compare_cohorts(&instance, &random, step_size, 0, 1);
        compare_cohorts(&instance, &random, step_size, trial % 5 ? 0 : 20, 700);
    }
}
END_TEST

/* Promise 2, on which the sampler's bounds rest. */
START_TEST(integer_gains_never_rise_where_that_is_promised)
{
    enum {
        AGENTS = 200
    };
    struct random random;
    random_seed(&random, 4, 0);
    for (uint32_t trial = 0; trial < 12 * STEP_SIZES * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, 12, AGENTS);
        struct step_size step_size = step_size_for(trial, &random);
        AUTO(probe_release) struct probe probe;
        probe_open(&probe, &instance.spec, all_rows(&instance), step_size, trial % 5 ? 0 : 10);
        for (uint32_t move = 0; objective_diminishes(&instance.spec, step_size) && move < 40; move++) {
            uint32_t raised = random_below(&random, 12),
                     watched = (raised + 1 + random_below(&random, 11)) % 12;
            int32_t before[AGENTS];
            memcpy(before, probe_gains(&probe, watched), sizeof before);
            probe_move(&probe, raised, level_after_step(step_size, probe.solution.level[raised]));
            const int32_t *after = probe_gains(&probe, watched);
            for (uint32_t row = 0; row < AGENTS; row++)
                REQUIRE(after[row] <= before[row], "trial %u: a gain rose", trial);
        }
    }
}
END_TEST

/* The rest of promise 2, on which the ceilings rest. */
START_TEST(no_gain_is_larger_than_the_first)
{
    struct random random;
    random_seed(&random, 5, 0);
    for (uint32_t trial = 0; trial < 6 * STEP_SIZES * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, 12, 100);
        AUTO(probe_release) struct probe first;
        AUTO(probe_release) struct probe later;
        probe_open(&first, &instance.spec, all_rows(&instance), UNIT_STEP, 0);
        probe_open(&later, &instance.spec, all_rows(&instance), step_size_for(trial, &random), 0);
        for (uint32_t move = 0; objective_diminishes(&instance.spec, UNIT_STEP) && move < 40; move++) {
            uint32_t item = random_below(&random, 12);
            const int32_t *ceilings = probe_gains(&first, item), *gains = probe_gains(&later, item);
            for (uint32_t row = 0; row < instance.rows; row++)
                REQUIRE(ceilings[row] >= 0 && gains[row] <= ceilings[row], "trial %u", trial);
            probe_move(&later, item, next_level(&later.solution, item, &random));
        }
    }
}
END_TEST

/* Returns how many items the objective spares a recount. */
static uint32_t check_drop(struct probe *probe, uint32_t items, uint32_t dropped)
{
    AUTO_FREE int32_t *before = array_new(items, probe->count * sizeof *before);
    REQUIRE(before, "out of memory");
    for (size_t item = 0; item < items; item++)
        memcpy(before + item * probe->count, probe_gains(probe, (uint32_t)item),
               probe->count * sizeof *before);
    probe_move(probe, dropped, 0);
    uint32_t spared = 0;
    for (size_t item = 0; item < items; item++) {
        if (item == dropped || probe->objective->regains(probe->objective, (uint32_t)item))
            continue;
        spared++;
        REQUIRE(memcmp(before + item * probe->count, probe_gains(probe, (uint32_t)item),
                       probe->count * sizeof *before) == 0,
                "a spared item's gains changed");
    }
    return spared;
}

/* Promise 3. */
START_TEST(a_drop_names_every_item_whose_gains_it_raises)
{
    struct random random;
    random_seed(&random, 6, 0);
    uint32_t spared = 0;
    for (uint32_t trial = 0; trial < 40; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % 2 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY, 24,
                        trial % 19 ? 1200 : 34000);
        AUTO(probe_release) struct probe probe;
        probe_open(&probe, &instance.spec, all_rows(&instance), UNIT_STEP, 0);
        for (uint32_t move = 0; move < 24; move++) {
            uint32_t item = random_below(&random, 24);
            if (probe.solution.level[item] == 0)
                probe_move(&probe, item, 1);
            else
                spared += check_drop(&probe, 24, item);
        }
    }
    ck_assert_uint_gt(spared, 500);
}
END_TEST

START_TEST(a_long_basket_follows_its_extension_under_any_cap)
{
    enum {
        WANTED = 10
    };
    struct random random;
    random_seed(&random, 8, 0);
    for (uint32_t cap = 1; cap <= WANTED + 1; cap += 2) {
        AUTO(instance_release) struct instance instance;
        instance_init(&instance,
                      (struct objective_spec){OBJECTIVE_PROPORTIONAL, KIND_BASKETS, WANTED, .cap = cap}, 1);
        instance_add_row(&instance, list_of_mask((1U << WANTED) - 1, (uint32_t[32]){0}), NULL);
        AUTO(probe_release) struct probe probe;
        probe_open(&probe, &instance.spec, all_rows(&instance), (struct step_size){4, false}, 0);
        for (uint32_t move = 0; move < 30; move++) {
            uint32_t item = random_below(&random, WANTED);
            double before = instance_extension(&instance, 0, probe.solution.level);
            double gain = (double)probe_gains(&probe, item)[0] / GAIN_ONE;
            probe_move(&probe, item, level_after_step(probe.solution.step_size, probe.solution.level[item]));
            ck_assert_double_eq_tol(gain, instance_extension(&instance, 0, probe.solution.level) - before,
                                    2e-7);
        }
    }
}
END_TEST

/* Twelve ratings with no common measure have more sums than `total` keeps apart. */
START_TEST(a_total_of_many_ratings_stays_close_to_its_extension)
{
    enum {
        RATED = 12
    };
    struct random random;
    random_seed(&random, 7, 0);
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_TOTAL, KIND_RATINGS, RATED, .total_cap = 3},
                  1);
    double ratings[RATED], levels[RATED];
    for (uint32_t item = 0; item < RATED; item++) {
        ratings[item] = random_unit(&random);
        levels[item] = item ? 0.5 : 0;
    }
    instance_add_row(&instance, list_of_mask((1U << RATED) - 1, (uint32_t[32]){0}), ratings);
    AUTO(probe_release) struct probe probe;
    probe_open(&probe, &instance.spec, all_rows(&instance), (struct step_size){2, false}, 0);
    for (uint32_t item = 1; item < RATED; item++)
        probe_move(&probe, item, 0.5);
    double before = instance_extension(&instance, 0, levels);
    levels[0] = 0.5;
    ck_assert_double_eq_tol((double)probe_gains(&probe, 0)[0] / GAIN_ONE,
                            instance_extension(&instance, 0, levels) - before, 2e-4);
}
END_TEST

START_TEST(a_high_cap_has_its_exact_harmonic_number)
{
    static const double KNOWN[][2] = {{40, 4.278543038936376}, {1000, 7.485470860550345}};
    for (size_t at = 0; at < COUNT_OF(KNOWN); at++) {
        AUTO(instance_release) struct instance instance;
        instance_init(
            &instance,
            (struct objective_spec){OBJECTIVE_PROPORTIONAL, KIND_BASKETS, 1, .cap = (uint32_t)KNOWN[at][0]},
            1);
        instance_add_row(&instance, ITEMS(0), NULL);
        double value = 0;
        ck_assert(solve_evaluate(&instance.spec, cohort_of(&instance.agents), ITEMS(0),
                                 &(struct solve_control){0}, &value, &(struct fault){0}));
        ck_assert_double_eq_tol(1 / value, KNOWN[at][1], 1e-13);
    }
}
END_TEST

TEST_SUITE("objective", each_objective_is_submodular_in_range_and_as_defined,
           gains_are_steps_of_the_multilinear_extension, the_proxy_comes_close_to_the_extension,
           a_gain_depends_on_one_agent_alone, integer_gains_never_rise_where_that_is_promised,
           no_gain_is_larger_than_the_first, a_drop_names_every_item_whose_gains_it_raises,
           a_long_basket_follows_its_extension_under_any_cap,
           a_total_of_many_ratings_stays_close_to_its_extension, a_high_cap_has_its_exact_harmonic_number)
