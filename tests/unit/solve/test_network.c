#include "base/memory.h"
#include "tests/unit/solve/probe.h"
#include "tests/unit/solve/town.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <string.h>

enum {
    SITES = 12,
    PEOPLE = 300,
    TRIALS = 24,
};

/* Trial by trial: on foot or by car, to the sites or from them, `facility` or `radius`. */
struct scene {
    struct town town;
    struct instance instance;
    double costs[PEOPLE][SITES];
};

static void scene_init(struct scene *scene, struct random *random, uint32_t trial)
{
    bool from_site = trial & 2;
    town_init(&scene->town, random, 3 + trial % 5, trial & 1);
    struct instance *instance = &scene->instance;
    instance_init(instance,
                  (struct objective_spec){trial & 4 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY, KIND_POINTS,
                                          SITES, METRIC_HAVERSINE, 60 + 600 * random_unit(random),
                                          .dimensions = 2},
                  PEOPLE);
    for (size_t site = 0; site < SITES; site++)
        town_place(&scene->town, random, instance->sites + 2 * site);
    for (size_t person = 0; person < PEOPLE; person++) {
        double point[2] = {-90, 0};
        if (person > 0)
            town_place(&scene->town, random, point);
        instance_add_point(instance, point);
        for (size_t at = 0; at < SITES; at++) {
            const double *site = instance->sites + 2 * at;
            scene->costs[person][at] =
                town_cost(&scene->town, from_site ? site : point, from_site ? point : site);
        }
    }
    town_travel(&scene->town, &instance->spec, from_site);
}

static void scene_release(struct scene *scene)
{
    travel_free(scene->instance.spec.travel);
    instance_release(&scene->instance);
    town_release(&scene->town);
}

static double plain_worth(const struct scene *scene, size_t person, size_t site)
{
    double share = scene->costs[person][site] / scene->instance.spec.reach;
    return scene->instance.spec.type == OBJECTIVE_RADIUS ? share <= 1 : fmax(0, 1 - share);
}

/* The expected best worth, where each site is drawn with the chance of its level. */
static double plain_value(const struct scene *scene, size_t person, const double *levels)
{
    double value = 0;
    for (size_t site = 0; site < SITES; site++) {
        double worth = plain_worth(scene, person, site), is_best = levels[site];
        for (size_t other = 0; other < SITES; other++) {
            double rival = plain_worth(scene, person, other);
            is_best *= rival > worth || (rival == worth && other < site) ? 1 - levels[other] : 1;
        }
        value += is_best * worth;
    }
    return value;
}

static struct cohort everyone(const struct scene *scene)
{
    return cohort_of(&scene->instance.agents);
}

START_TEST(values_agree_with_a_plain_model)
{
    struct random random;
    random_seed(&random, 1, 0);
    double served = 0;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        AUTO(scene_release) struct scene scene;
        scene_init(&scene, &random, trial);
        for (uint32_t draw = 0, room[32]; draw < 8; draw++) {
            uint32_t set = draw ? random_below(&random, 1 << SITES) : 0;
            double values[PEOPLE], levels[SITES];
            for (size_t site = 0; site < SITES; site++)
                levels[site] = set >> site & 1;
            ck_assert(objective_row_values(&scene.instance.spec, everyone(&scene), list_of_mask(set, room),
                                           &NEVER_STOPPED, values));
            for (size_t person = 0; person < PEOPLE; served += values[person++])
                REQUIRE(fabs(values[person] - plain_value(&scene, person, levels)) < 1e-4,
                        "trial %u, person %zu", trial, person);
        }
    }
    ck_assert_double_gt(served, TRIALS * PEOPLE);
}
END_TEST

static void compare_gains(const struct scene *scene, const struct probe *probe, uint32_t item,
                          const int32_t *gains)
{
    double levels[SITES];
    memcpy(levels, probe->solution.level, sizeof levels);
    levels[item] = level_after_step(probe->solution.step_size, levels[item]);
    for (size_t person = 0; person < PEOPLE; person += 7) {
        double exact = plain_value(scene, person, levels) - plain_value(scene, person, probe->solution.level);
        REQUIRE(fabs((double)gains[person] / GAIN_ONE - exact) < 4e-4, "person %zu, item %u", person, item);
    }
}

/* The three promises of objective.h, through rises and drops. */
START_TEST(gains_are_right_and_keep_their_promises)
{
    struct random random;
    random_seed(&random, 2, 0);
    uint32_t spared = 0;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        AUTO(scene_release) struct scene scene;
        scene_init(&scene, &random, trial);
        struct step_size step_size =
            trial < 16 ? UNIT_STEP : (struct step_size){2 + trial % 4, trial % 3 == 0};
        uint32_t few[] = {random_below(&random, PEOPLE), random_below(&random, PEOPLE), 0};
        AUTO(probe_release) struct probe all;
        AUTO(probe_release) struct probe some;
        probe_open(&all, &scene.instance.spec, everyone(&scene), step_size, 0);
        probe_open(&some, &scene.instance.spec,
                   (struct cohort){&scene.instance.agents, few, .count = COUNT_OF(few)}, step_size, 0);
        int32_t before[SITES][PEOPLE];
        for (uint32_t move = 0; move < 20; move++) {
            uint32_t moved = random_below(&random, SITES);
            bool drops = step_size.rounds == 1 && all.solution.level[moved] == 1;
            double level = drops ? 0 : level_after_step(step_size, all.solution.level[moved]);
            probe_move(&all, moved, level);
            probe_move(&some, moved, level);
            for (uint32_t item = 0; item < SITES; item++) {
                const int32_t *gains = probe_gains(&all, item), *alone = probe_gains(&some, item);
                compare_gains(&scene, &all, item, gains);
                for (size_t at = 0; at < COUNT_OF(few); at++)
                    REQUIRE(alone[at] == gains[few[at]], "a gain depends on other agents");
                bool may_rise =
                    move == 0 || item == moved || (drops && all.objective->regains(all.objective, item));
                spared += drops && !may_rise;
                for (size_t person = 0; !may_rise && person < PEOPLE; person++)
                    REQUIRE(gains[person] <= before[item][person], "trial %u: a gain rose", trial);
                memcpy(before[item], gains, sizeof *before);
            }
        }
    }
    ck_assert_uint_gt(spared, 100);
}
END_TEST

START_TEST(every_algorithm_runs_on_a_network)
{
    struct random random;
    random_seed(&random, 3, 0);
    AUTO(scene_release) struct scene scene;
    scene_init(&scene, &random, 3);
    double best = 0, values[1 << SITES] = {0};
    for (uint32_t set = 0, room[32]; set < 1 << SITES; set++)
        if (__builtin_popcount(set) == 3) {
            ck_assert(objective_value(&scene.instance.spec, everyone(&scene), list_of_mask(set, room),
                                      &NEVER_STOPPED, &values[set]));
            best = fmax(best, values[set]);
        }
    struct solve_request request = {scene.instance.spec, matroid_uniform(SITES, 3, &(struct fault){0}),
                                    .privacy = {100 * EPSILON_ONE, 0}, .seeded = true};
    static const enum algorithm ALGORITHMS[] = {ALGORITHM_AUTO, ALGORITHM_GREEDY,
                                                ALGORITHM_CONTINUOUS_GREEDY};
    for (size_t at = 0; at < 4 * COUNT_OF(ALGORITHMS); at++) {
        request.algorithm = ALGORITHMS[at / 4];
        request.without_privacy = at & 1;
        request.samples = at & 2 && request.algorithm == ALGORITHM_CONTINUOUS_GREEDY ? 20 : 0;
        ck_assert_double_ge(values[solved_mask(&request, &scene.instance.agents)],
                            (at < 4 ? 0.98 : 1 - 1 / M_E) * best);
    }
    matroid_free(request.matroid);
}
END_TEST

/* Sets a bit for each of 32 points along a segment. */
static bool note_stretch(void *context, struct stretch stretch)
{
    uint32_t *inside = context;
    for (uint32_t step = 0; step < 32; step++)
        if (stretch.start <= (step + 0.5) / 32 && (step + 0.5) / 32 <= stretch.end)
            inside[stretch.segment] |= 1U << step;
    return true;
}

START_TEST(the_stretches_are_what_is_within_the_limit)
{
    struct random random;
    random_seed(&random, 4, 0);
    for (uint32_t trial = 0; trial < 8; trial++) {
        AUTO(scene_release) struct scene scene;
        scene_init(&scene, &random, trial);
        const struct travel *travel = scene.instance.spec.travel;
        AUTO(paths_release) struct paths *paths = paths_new(scene.town.router, travel->from_site);
        uint32_t inside[400] = {0};
        ck_assert(paths && paths_search(paths, travel->sites, 2, travel->limit) &&
                  paths_stretches(paths, note_stretch, inside));
        for (size_t at = 0; at < 32 * (size_t)scene.town.network.segment_count; at += 5) {
            const double *from = scene.town.coordinates + 2 * (size_t)scene.town.segments[at / 32].from;
            const double *to = scene.town.coordinates + 2 * (size_t)scene.town.segments[at / 32].to;
            double share = ((double)(at % 32) + 0.5) / 32, least = INFINITY;
            double point[] = {from[0] + share * (to[0] - from[0]),
                              from[1] + share * remainder(to[1] - from[1], 360)};
            for (const double *site = scene.instance.sites; site < scene.instance.sites + 4; site += 2)
                least = fmin(least, town_cost(&scene.town, travel->from_site ? site : point,
                                              travel->from_site ? point : site));
            REQUIRE((least <= travel->limit) == (inside[at / 32] >> at % 32 & 1), "trial %u, segment %zu",
                    trial, at / 32);
        }
    }
}
END_TEST

START_TEST(a_table_gives_the_one_entry_of_the_nearest_zone)
{
    static const double ZONES[] = {10, 20, 10, 20.01, 10, 20.03};
    static const struct segment ENTRIES[] = {
        {0, 0, 10.1F, false}, {1, 0, 1, false}, {1, 1, 1, false}, {2, 1, 7, false}};
    /* The last is further from every zone than the widest gap between them. */
    static const double POINTS[] = {10.01, 20.004, 10, 20.006, 10, 20.045, 10, 20.055};
    struct router *router =
        router_new(&(struct network){3, ZONES, COUNT_OF(ENTRIES), ENTRIES, .table_sites = 2});
    struct foothold *sites = NEW_ARRAY(struct foothold, 2);
    ck_assert(router && sites);
    sites[0] = router_table_site(router, 0);
    sites[1] = router_table_site(router, 1);
    struct objective_spec spec = {OBJECTIVE_RADIUS,    KIND_POINTS, 2, METRIC_HAVERSINE, 10.1, 2,
                                  .coordinates = ZONES};
    ck_assert(travel_attach(&spec, router, false, sites));
    struct agents agents = {.count = 4, .coordinates = POINTS};
    static const double WORTHS[2][4] = {{1, 1, 0, 0}, {0, 1, 1, 0}};
    struct probe probe;
    probe_open(&probe, &spec, cohort_of(&agents), UNIT_STEP, 0);
    for (uint32_t site = 0; site < 2; site++) {
        double values[4];
        ck_assert(objective_row_values(&spec, cohort_of(&agents), ITEMS(site), &NEVER_STOPPED, values));
        for (size_t person = 0; person < 4; person++) {
            ck_assert_double_eq(values[person], WORTHS[site][person]);
            ck_assert_double_eq(probe_gains(&probe, site)[person], WORTHS[site][person] * GAIN_ONE);
        }
    }
    probe_release(&probe);
    travel_free(spec.travel);
    router_free(router);
}
END_TEST

TEST_SUITE("network", values_agree_with_a_plain_model, gains_are_right_and_keep_their_promises,
           every_algorithm_runs_on_a_network, the_stretches_are_what_is_within_the_limit,
           a_table_gives_the_one_entry_of_the_nearest_zone)
