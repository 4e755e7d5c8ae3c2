/* What a sketch refuses, how well it serves, and what it warns of. */
#include "base/memory.h"
#include "solve/rehearsal.h"
#include "tests/unit/sketch/sketching.h"
#include "tests/unit/solve/model.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void require_refused(struct objective_spec subject, const char *pointer, const char *says)
{
    struct fault fault;
    ck_assert(!sketch_check(&(struct solve_request){.objective = subject}, &(struct solve_quote){0}, &fault));
    ck_assert_str_eq(fault.pointer, pointer);
    ck_assert_msg(strstr(fault.detail, says), "%s", fault.detail);
}

START_TEST(what_a_sketch_cannot_serve_is_refused_with_the_alternative)
{
    static const double SAME[8] = {0};
    require_refused((struct objective_spec){.kind = KIND_EDGES, .items = 2}, "/dataset", "`privacy`");
    require_refused((struct objective_spec){.kind = KIND_TABLES, .items = 2}, "/dataset", "`privacy`");
    require_refused((struct objective_spec){.kind = KIND_POINTS, 4, .dimensions = 2, .coordinates = SAME},
                    "/ground_set", "two different");
    require_refused(
        (struct objective_spec){
            .kind = KIND_POINTS, 2, .dimensions = 1, .coordinates = (double[]){-1.7e308, 1.7e308}},
        "/ground_set", "coordinates below");
}
END_TEST

static uint32_t solved_on(const struct sketch *sketch, const struct solve_request *request,
                          double *estimated_mean)
{
    struct selection selection;
    struct fault fault;
    REQUIRE(sketch_solve(sketch, request, &(struct solve_control){0}, &selection, &fault), "%s",
            fault.detail);
    REQUIRE(!estimated_mean || sketch_estimate(sketch, &request->objective,
                                               (struct item_list){selection.items, selection.count},
                                               &(struct solve_control){0}, estimated_mean, &fault),
            "%s", fault.detail);
    uint32_t mask = 0;
    for (uint32_t at = 0; at < selection.count; at++)
        mask |= 1U << selection.items[at];
    free(selection.items);
    return mask;
}

/* Random instances have every metric, places across the date line, and agents of several rows. */
START_TEST(a_sharp_sketch_serves_any_constraint_and_gives_the_same_set_again)
{
    struct random random;
    random_seed(&random, 1, 0);
    double shares = 0;
    uint32_t tried = 0;
    for (uint32_t trial = 0; tried < 24; trial++) {
        AUTO(model_release) struct model model;
        AUTO(instance_release) struct instance instance;
        model_random(&model, &random, tried % MODEL_KINDS);
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, MODEL_ITEMS, 600);
        struct solve_request sketching = request_to_sketch(&instance.spec, 20);
        struct solve_request request = {instance.spec, model.matroid, .exclude = ITEMS(2)};
        /* Among long vectors no epsilon makes so few items sharp. */
        if (instance.spec.dimensions > 3 ||
            !sketch_check(&sketching, &(struct solve_quote){0}, &(struct fault){0}))
            continue;
        AUTO(sketch_discard) struct sketch *sketch = sketch_of(&sketching, &instance.agents);
        double estimate = 0, best = 0;
        uint32_t answer = solved_on(sketch, &request, &estimate);
        REQUIRE(model.independent[answer] && !(answer & 4) && answer == solved_on(sketch, &request, NULL),
                "trial %u", trial);
        for (uint32_t set = 0; set < MODEL_SETS; set++)
            best = model.independent[set] && !(set & 4) ? fmax(best, instance_value(&instance, set)) : best;
        double value = instance_value(&instance, answer);
        REQUIRE(fabs(estimate - value / 600) < 0.06, "trial %u: %g for %g", trial, estimate, value / 600);
        shares += best > 0 ? value / best : 1;
        tried++;
    }
    ck_assert_double_gt(shares / tried, 0.99);
}
END_TEST

/* Two corners mark the region, so the sites say nothing of where the people are. */
START_TEST(later_sites_find_a_crowd_that_the_ground_set_knew_nothing_of)
{
    struct random random;
    random_seed(&random, 2, 0);
    AUTO(instance_release) struct instance instance;
    instance_init(
        &instance,
        (struct objective_spec){OBJECTIVE_RADIUS, KIND_POINTS, 25, METRIC_L2, .reach = 1, .dimensions = 2},
        4000);
    for (uint32_t site = 0; site < 25; site++)
        memcpy(instance.sites + (size_t)2 * site, (double[]){60 + site % 5 * 2, 20 + (site - site % 5) * 0.4},
               2 * sizeof(double));
    for (uint32_t agent = 0; agent < 4000; agent++) {
        double *site = instance.sites + (agent % 4 ? 2 * 7 : 2 * 18);
        instance_add_point(&instance, (double[]){site[0] + random_unit(&random) - 0.5,
                                                 site[1] + random_unit(&random) - 0.5});
    }
    struct solve_request sketching = request_to_sketch(&instance.spec, 1);
    sketching.objective.items = 2;
    sketching.objective.coordinates = (double[]){0, 0, 100, 100};
    AUTO(sketch_discard) struct sketch *sketch = sketch_of(&sketching, &instance.agents);
    struct solve_request request = {instance.spec, .matroid = matroid_uniform(25, 2, &(struct fault){0})};
    ck_assert_uint_eq(solved_on(sketch, &request, NULL), 1U << 7 | 1U << 18);
    matroid_free(request.matroid);
}
END_TEST

static void add_ballots(struct instance *instance, uint32_t people, struct item_list items)
{
    for (; people > 0; people--)
        instance_add_row(instance, items, NULL);
}

/* One vote spread over each ballot would put item 0 first. */
START_TEST(long_ballots_count_in_full_for_an_additive_objective_and_items_are_mapped)
{
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 12, .cap = 12}, 3000);
    add_ballots(&instance, 800, ITEMS(0));
    add_ballots(&instance, 1200, ITEMS(1, 2, 3, 4, 5, 6));
    add_ballots(&instance, 1000, ITEMS(12));
    struct solve_request sketching = request_to_sketch(&instance.spec, 5);
    AUTO(sketch_discard) struct sketch *sketch = sketch_of(&sketching, &instance.agents);
    struct solve_request request = {instance.spec, .matroid = matroid_uniform(3, 1, &(struct fault){0})};
    request.objective.items = 3;
    uint32_t items[12];
    for (uint32_t entry = 0; entry < COUNT_OF(items); entry++)
        items[entry] = entry == 0 ? 0 : entry == 4 ? 2 : NO_ITEM;
    ck_assert(!sketch_match(sketch, (struct item_list){items, 11}, &(struct fault){0}));
    ck_assert(sketch_match(sketch, (struct item_list){items, 12}, &(struct fault){0}));
    double mean = 0;
    ck_assert_uint_eq(solved_on(sketch, &request, &mean), 1U << 2);
    ck_assert_double_eq_tol(mean, 0.4 / 12, 0.005);
    struct sketch_warnings warnings;
    sketch_warn(sketch, &request.objective, &warnings);
    ck_assert(warnings.count == 1 && strstr(warnings.text[0], "1 of 3"));
    matroid_free(request.matroid);
}
END_TEST

START_TEST(sites_outside_the_region_are_warned_of)
{
    struct objective_spec places = {OBJECTIVE_RADIUS,
                                    KIND_POINTS,
                                    2,
                                    METRIC_HAVERSINE,
                                    500,
                                    2,
                                    .coordinates =
                                        (double[]){-17, 179.5, -16, -179.5, -16.5, 180, -16.5, 170}};
    struct solve_request sketching = request_to_sketch(&places, 1);
    AUTO(sketch_discard) struct sketch *sketch = sketch_of(&sketching, NULL);
    struct sketch_warnings warnings;
    for (places.items = 3; places.items <= 4; places.items++) {
        sketch_warn(sketch, &places, &warnings);
        ck_assert_uint_eq(warnings.count, places.items - 3);
    }
    ck_assert(strstr(warnings.text[0], "1 of 4"));
}
END_TEST

START_TEST(a_count_gives_the_sketch_of_the_rows_written_out)
{
    struct random random;
    random_seed(&random, 3, 0);
    AUTO(instance_release) struct instance counted, written;
    struct objective_spec spec = {OBJECTIVE_FACILITY, KIND_POINTS, 2, METRIC_L2, .reach = 1, .dimensions = 3};
    uint32_t counts[20];
    instance_init(&counted, spec, COUNT_OF(counts));
    instance_init(&written, spec, 50 * COUNT_OF(counts));
    counted.sites[3] = 1;
    for (size_t row = 0; row < COUNT_OF(counts); row++) {
        double point[] = {random_unit(&random), random_unit(&random), random_unit(&random)};
        instance_add_point(&counted, point);
        for (uint32_t left = counts[row] = random_below(&random, 50); left > 0; left--)
            instance_add_point(&written, point);
    }
    counted.agents.counts = counts;
    struct solve_request request = request_to_sketch(&counted.spec, 1);
    AUTO(buffer_release)
    struct buffer one = sketch_bytes(&request, &counted.agents),
                  other = sketch_bytes(&request, &written.agents);
    ck_assert(span_equal((struct span){one.bytes, one.length}, (struct span){other.bytes, other.length}));
}
END_TEST

START_TEST(a_rehearsed_sketch_rises_from_chance_to_greedy)
{
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, 12, .cap = 1}, 600);
    add_ballots(&instance, 300, ITEMS(5));
    add_ballots(&instance, 300, ITEMS(9));
    struct solve_request request = {instance.spec, matroid_uniform(12, 2, &(struct fault){0}),
                                    .seeded = true};
    struct rehearsal_point points[] = {{.epsilon = EPSILON_ONE / 10000}, {.epsilon = EPSILON_ONE}};
    struct rehearsal rehearsal = {10, 0, points, 2, .sketch = true};
    ck_assert(solve_rehearse(&request, &instance.agents, &(struct solve_control){0}, &rehearsal,
                             &(struct fault){0}));
    matroid_free(request.matroid);
    ck_assert(rehearsal.verdict == REHEARSAL_MEASURED && points[0].mean < 0.5 && points[1].mean > 0.99);
}
END_TEST

TEST_SUITE("sketch", what_a_sketch_cannot_serve_is_refused_with_the_alternative,
           a_sharp_sketch_serves_any_constraint_and_gives_the_same_set_again,
           later_sites_find_a_crowd_that_the_ground_set_knew_nothing_of,
           long_ballots_count_in_full_for_an_additive_objective_and_items_are_mapped,
           sites_outside_the_region_are_warned_of, a_count_gives_the_sketch_of_the_rows_written_out,
           a_rehearsed_sketch_rises_from_chance_to_greedy)
