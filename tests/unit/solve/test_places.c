#include "base/memory.h"
#include "proto/limits.h"
#include "solve/objective/cloud.h"
#include "solve/objective/layers.h"
#include "solve/objective/memo.h"
#include "solve/objective/merge.h"
#include "tests/unit/solve/probe.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define METRES_PER_DEGREE (6371008.8 * M_PI / 180)

struct known {
    enum objective_type type;
    enum metric metric;
    double reach;
    double site[2], other_site[2], point[2];
    double worth;
};

static const struct known KNOWN[] = {
    /* Across the date line, over a pole, at a pole under any longitude, and to the far side of the earth. */
    {OBJECTIVE_FACILITY,
     METRIC_HAVERSINE,
     4000,
     {0, 179.99},
     {50, 0},
     {0, -179.99},
     1 - 0.02 * METRES_PER_DEGREE / 4000},
    {OBJECTIVE_FACILITY,
     METRIC_HAVERSINE,
     4000,
     {89.99, 0},
     {89, 0},
     {89.99, 180},
     1 - 0.02 * METRES_PER_DEGREE / 4000},
    {OBJECTIVE_FACILITY, METRIC_HAVERSINE, 10, {-90, 12}, {-89.99, 0}, {-90, -140}, 1},
    {OBJECTIVE_FACILITY,
     METRIC_HAVERSINE,
     360 * METRES_PER_DEGREE,
     {0, 20},
     {5, 0},
     {0, -170},
     1 - 170.0 / 360},
    {OBJECTIVE_RADIUS, METRIC_HAVERSINE, 2230, {0, 179.99}, {50, 0}, {0, -179.99}, 1},
    {OBJECTIVE_RADIUS, METRIC_HAVERSINE, 2220, {0, 179.99}, {50, 0}, {0, -179.99}, 0},
    {OBJECTIVE_RADIUS, METRIC_HAVERSINE, 1e9, {0, 0}, {1, 1}, {0, 180}, 1},
    /* The rim is inside. */
    {OBJECTIVE_RADIUS, METRIC_L2, 5, {1, 1}, {70, 9}, {4, 5}, 1},
    {OBJECTIVE_RADIUS, METRIC_L1, 0.2, {0.1, 0}, {7, 9}, {0.3, 0}, 1},
    {OBJECTIVE_RADIUS, METRIC_L2, 4.9999, {1, 1}, {70, 9}, {4, 5}, 0},
    /* A zero vector is at right angles to every other. */
    {OBJECTIVE_FACILITY, METRIC_COSINE, 2, {3, 4}, {1, 0}, {0, 0}, 0.5},
    {OBJECTIVE_FACILITY, METRIC_COSINE, 1, {1e300, 1e300}, {1, 0}, {1e-300, 1e-300}, 1},
    /* Nothing overflows. */
    {OBJECTIVE_FACILITY, METRIC_L2, 1e308, {1.5e308, 0}, {-1.5e308, 0}, {1e308, 0}, 0.5},
    {OBJECTIVE_FACILITY, METRIC_L2, 1, {0, 0}, {1, 1}, {-1.7e308, 1.7e308}, 0},
    {OBJECTIVE_FACILITY, METRIC_L1, 5e-324, {2, 2}, {1, 1}, {2, 2}, 1},
};

START_TEST(distances_are_right_at_the_edges)
{
    for (size_t at = 0; at < COUNT_OF(KNOWN); at++) {
        const struct known *known = &KNOWN[at];
        AUTO(instance_release) struct instance instance;
        instance_init(&instance,
                      (struct objective_spec){known->type, KIND_POINTS, 2, known->metric, known->reach,
                                              .dimensions = 2},
                      1);
        memcpy(instance.sites, known->site, sizeof known->site);
        memcpy(instance.sites + 2, known->other_site, sizeof known->site);
        instance_add_point(&instance, known->point);
        AUTO(probe_release) struct probe probe;
        probe_open(&probe, &instance.spec, cohort_of(&instance.agents), UNIT_STEP, 0);
        double exact = 0, gain = (double)probe_gains(&probe, 0)[0] / GAIN_ONE;
        ck_assert(solve_evaluate(&instance.spec, cohort_of(&instance.agents), ITEMS(0),
                                 &(struct solve_control){0}, &exact, &(struct fault){0}));
        ck_assert_msg(fabs(exact - known->worth) < 1e-5 && fabs(gain - known->worth) < 1e-5,
                      "case %zu: %.7f and %.7f", at, exact, gain);
    }
}
END_TEST

struct outputs {
    uint32_t boxes;
    int32_t gains[LANES * LANES];
    int32_t expected[LANES];
};

static void exercise(const struct kernels *kernels, const struct cloud *cloud, uint32_t items,
                     struct outputs *out)
{
    static const int32_t NOTHING[LANES * LANES];
    const struct grid *grid = &cloud->grid;
    int32_t have[LANES * LANES];
    kernels->gains(grid, cloud->points, NOTHING, LANES, grid->sites + grid->dimensions, have);
    kernels->gains(grid, cloud->points, have, LANES, grid->sites, out->gains);
    out->boxes = kernels->boxes_above(grid, cloud->block_boxes, have, grid->sites);

    struct layers layers = {0};
    ck_assert(layers_clear(&layers));
    for (uint32_t item = 1; item < items; item++) {
        kernels->gains(grid, cloud->points, NOTHING, 1, grid->sites + (size_t)item * grid->dimensions, have);
        ck_assert(layers_raise(&layers, kernels, item, have, 1.0 / (1 + item)));
    }
    kernels->expected_gains(grid, cloud->points, layers.list, layers.count, grid->sites, 0.2F, out->expected);
    free(layers.list);
}

static void exercise_every_build(const struct cloud *cloud, uint32_t sites, struct outputs *portable)
{
    exercise(KERNEL_BUILDS, cloud, sites, portable);
    for (const struct kernels *build = KERNEL_BUILDS + 1; build <= fastest_kernels(); build++) {
        struct outputs other;
        exercise(build, cloud, sites, &other);
        ck_assert_msg(memcmp(portable, &other, sizeof other) == 0, "%s differs", build->name);
    }
}

START_TEST(the_vector_kernels_give_the_same_integers_as_their_twins)
{
    struct random random;
    random_seed(&random, 1, 0);
    uint32_t gaining = 0;
    for (uint32_t trial = 0; trial < 200; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % 2 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY, 8,
                        LANES * LANES);
        AUTO(cloud_release) struct cloud cloud;
        ck_assert(cloud_init(
            &cloud, &(struct objective_source){&instance.spec, .cohort = cohort_of(&instance.agents)}));
        struct outputs portable;
        exercise_every_build(&cloud, 8, &portable);
        gaining += portable.boxes != 0;
    }
    ck_assert_uint_gt(gaining, 100);
}
END_TEST

enum {
    SITES = 12,
    POINTS = 2100
};

/* A few of the points lie far beyond the sites. */
static void random_vectors(struct instance *instance, struct random *random, enum metric metric, double reach,
                           uint32_t dimensions)
{
    instance_init(instance,
                  (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, SITES, metric, reach,
                                          .dimensions = dimensions},
                  POINTS);
    for (size_t at = 0; at < SITES + POINTS; at++) {
        double point[LIMIT_COORDINATES],
            length = at > SITES && at % 9 == 0 ? pow(10, random_below(random, 100)) : 1;
        for (size_t axis = 0; axis < dimensions; axis++)
            point[axis] = (random_unit(random) - 0.3) * length;
        if (at < SITES)
            memcpy(instance->sites + at * dimensions, point, dimensions * sizeof *point);
        else
            instance_add_point(instance, point);
    }
}

START_TEST(a_narrow_grid_is_close_and_the_same_on_every_processor)
{
    static const struct {
        enum metric metric;
        uint32_t dimensions;
        double reach;
        bool narrow;
    } CASES[] = {{METRIC_COSINE, 16, 1, true}, {METRIC_COSINE, 127, 2, true}, {METRIC_L2, 21, 2, true},
                 {METRIC_L2, 1024, 15, true},  {METRIC_L2, 30, 1e6, true},    {METRIC_L2, 21, 0.2, false},
                 {METRIC_L1, 21, 9, false}};
    struct random random;
    random_seed(&random, 3, 0);
    for (size_t at = 0; at < COUNT_OF(CASES); at++) {
        AUTO(instance_release) struct instance instance;
        random_vectors(&instance, &random, CASES[at].metric, CASES[at].reach, CASES[at].dimensions);
        AUTO(cloud_release) struct cloud cloud;
        ck_assert(cloud_init(
            &cloud, &(struct objective_source){&instance.spec, .cohort = cohort_of(&instance.agents)}));
        ck_assert(cloud.grid.narrow == CASES[at].narrow);
        struct outputs portable;
        exercise_every_build(&cloud, SITES, &portable);
        AUTO(probe_release) struct probe probe;
        probe_open(&probe, &instance.spec, cohort_of(&instance.agents), UNIT_STEP, 0);
        const int32_t *gains = probe_gains(&probe, 1);
        for (uint32_t agent = 0; agent < POINTS; agent++)
            REQUIRE(fabs((double)gains[agent] / GAIN_ONE - instance_agent_value(&instance, agent, 2)) < 3e-4,
                    "case %zu, agent %u", at, agent);
    }
}
END_TEST

/* In many dimensions a scan may come from the memo. A probe that is opened afresh has none to use. */
START_TEST(remembered_gains_are_those_of_the_kernels)
{
    struct random random;
    random_seed(&random, 2, 0);
    AUTO(instance_release) struct instance instance;
    random_vectors(&instance, &random, METRIC_L2, 2, 20);
    AUTO(probe_release) struct probe lasting;
    probe_open(&lasting, &instance.spec, cohort_of(&instance.agents), UNIT_STEP, 0);
    for (uint32_t move = 0; move < 40; move++) {
        uint32_t moved = random_below(&random, SITES);
        probe_move(&lasting, moved, 1 - lasting.solution.level[moved]);
        if (move % 16 == 15) {
            solution_clear(&lasting.solution, UNIT_STEP);
            ck_assert(lasting.objective->cleared(lasting.objective));
        }
        AUTO(probe_release) struct probe fresh;
        probe_open(&fresh, &instance.spec, cohort_of(&instance.agents), UNIT_STEP, 0);
        for (uint32_t item = 0; item < SITES; item++)
            probe_move(&fresh, item, lasting.solution.level[item]);
        for (uint32_t item = 0; item < SITES; item++)
            REQUIRE(
                memcmp(probe_gains(&lasting, item), probe_gains(&fresh, item), POINTS * sizeof(int32_t)) == 0,
                "move %u, item %u", move, item);
    }
}
END_TEST

static void scatter_gains(void *context, const struct gains *gains)
{
    int32_t *by_point = context;
    for (uint32_t at = 0; at < gains->count; at++)
        by_point[gains_voter(gains, at) % SHARD_POINTS] = gains->values[at];
}

/* With so many shards, each has room for only some of the lists. */
START_TEST(a_full_memo_makes_room_as_its_lists_shrink)
{
    enum {
        ITEMS = 60,
        SHARD = 1999,
        ROUNDS = 12
    };
    static int32_t worths[ITEMS][SHARD_POINTS];
    struct random random;
    random_seed(&random, 5, 0);
    for (size_t at = 0; at < (size_t)ITEMS * SHARD_POINTS; at++)
        worths[at / SHARD_POINTS][at % SHARD_POINTS] = (int32_t)random_below(&random, 1000);
    struct memo *memo = memo_new(&(struct cloud){.grid.axes = MANY_AXES, .shards = SHARD + 1}, ITEMS);
    ck_assert_ptr_nonnull(memo);
    uint32_t listed[ROUNDS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        int32_t have[SHARD_POINTS];
        for (int point = 0; point < SHARD_POINTS; point++)
            have[point] = 560 + 38 * round + point % 20;
        for (uint32_t item = 0; item < ITEMS; item++) {
            int32_t expected[SHARD_POINTS], recalled[SHARD_POINTS] = {0};
            for (size_t point = 0; point < SHARD_POINTS; point++)
                expected[point] = worths[item][point] > have[point] ? worths[item][point] - have[point] : 0;
            if (memo_recall(memo, SHARD, item, have, 0, (struct gains_sink){scatter_gains, recalled})) {
                REQUIRE(memcmp(recalled, expected, sizeof expected) == 0, "round %d, item %u", round, item);
                listed[round]++;
            } else {
                memo_offer(memo, SHARD, item, expected, have, SHARD_POINTS);
            }
        }
        memo_tidy(memo, SHARD);
    }
    memo_free(memo);
    ck_assert(listed[1] > 0 && listed[1] < ITEMS / 2);
    ck_assert_uint_eq(listed[ROUNDS - 1], ITEMS);
}
END_TEST

/* A dense town with counts, weights and riders of two trips, and one heavy point far from it. */
START_TEST(merged_points_keep_the_value_of_every_site)
{
    enum {
        ROWS = 6 * 32768,
        PLACES = 4
    };
    struct random random;
    random_seed(&random, 4, 0);
    AUTO(instance_release) struct instance instance;
    instance_init(
        &instance,
        (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, PLACES, METRIC_L2, 3, .dimensions = 2},
        ROWS);
    memcpy(instance.sites, (double[]){0, 0, 0.5, 0.4, 2.5, 2.5, 50, 50}, sizeof(double[2 * PLACES]));
    AUTO_FREE uint32_t *counts = NEW_ARRAY(uint32_t, ROWS);
    AUTO_FREE double *weights = NEW_ARRAY(double, ROWS);
    ck_assert(counts && weights);
    for (uint32_t row = 0; row < ROWS; row++) {
        instance_add_point(&instance,
                           (double[]){row ? random_unit(&random) : 51, row ? random_unit(&random) : 50});
        if (row % 10 == 9)
            instance_join_last(&instance);
        counts[row] = row ? random_below(&random, 4) : 5000;
        weights[row] = row ? random_unit(&random) : 0.9;
    }
    instance.agents.counts = counts;
    instance.agents.weights = weights;
    struct cohort cohort = cohort_of(&instance.agents);
    AUTO(merged_release) struct merged merged = {0};
    ck_assert(merge_points(&merged, &instance.spec, (struct coarseness){32768, 1.0 / 64}, &cohort));
    ck_assert_uint_lt(cohort.count, ROWS / 3);
    for (uint32_t item = 0; item < PLACES; item++) {
        double value = 0, exact = instance_value(&instance, 1U << item);
        ck_assert(objective_value(&instance.spec, cohort, ITEMS(item), &NEVER_STOPPED, &value));
        ck_assert_double_eq_tol(value, exact, 1e-3 * exact);
    }
}
END_TEST

TEST_SUITE("places", a_full_memo_makes_room_as_its_lists_shrink, merged_points_keep_the_value_of_every_site,
           a_narrow_grid_is_close_and_the_same_on_every_processor, remembered_gains_are_those_of_the_kernels,
           distances_are_right_at_the_edges, the_vector_kernels_give_the_same_integers_as_their_twins)
