/* Capacities, spacing and phases, against brute force. */
#include "solve/search/transport.h"
#include "solve/spacing.h"
#include "tests/unit/solve/instance.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SITES = 9,
    PEOPLE = 14,
    TRIALS = 150,
};

static void scatter(struct instance *instance, struct random *random, uint32_t trial, uint32_t people)
{
    enum objective_type type = trial % 2 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY;
    instance_init(instance,
                  (struct objective_spec){type, KIND_POINTS, SITES, METRIC_L2, 0.25 + random_unit(random) / 2,
                                          .dimensions = 2},
                  people);
    for (size_t at = 0; at < (size_t)2 * SITES; at++)
        instance->sites[at] = random_unit(random);
    for (uint32_t person = 0; person < people; person++)
        instance_add_point(instance, (double[]){pow(random_unit(random), 2), random_unit(random)});
}

/* Tries every assignment: a state has a digit for the people at each site, of whom there are at most three.
 */
static double best_assignment(const struct instance *instance, const double *capacities, uint32_t mask)
{
    uint32_t room[32];
    struct item_list set = list_of_mask(mask, room);
    double best[256] = {0};
    size_t states = (size_t)1 << 2 * set.count;
    for (uint32_t person = 0; person < instance->agents.count; person++)
        for (size_t state = states; state-- > 0;)
            for (size_t at = 0; at < set.count; at++) {
                size_t there = state >> 2 * at & 3;
                if (there > 0 && (double)there <= capacities[set.items[at]])
                    best[state] =
                        fmax(best[state], best[state - ((size_t)1 << 2 * at)] +
                                              instance_agent_value(instance, person, 1U << set.items[at]));
            }
    double most = 0;
    for (size_t state = 0; state < states; state++)
        most = fmax(most, best[state]);
    return most;
}

START_TEST(capacities_agree_with_brute_force)
{
    struct random random;
    random_seed(&random, 1, 0);
    uint32_t optimal = 0;
    for (uint32_t trial = 0, room[32]; trial < TRIALS; trial++) {
        AUTO(instance_release) struct instance instance;
        struct fault fault;
        scatter(&instance, &random, trial, PEOPLE);
        double capacities[SITES], optimum = 0;
        for (size_t site = 0; site < SITES; site++)
            capacities[site] = random_below(&random, 4);
        instance.spec.capacities = capacities;
        uint32_t rank = 2 + trial % 3, included = trial % 5 == 0;
        for (uint32_t mask = 0; mask < 1U << SITES; mask++) {
            if ((uint32_t)__builtin_popcount(mask) != rank || (mask & included) != included)
                continue;
            double truth = best_assignment(&instance, capacities, mask), value = 0;
            REQUIRE(solve_evaluate(&instance.spec, cohort_of(&instance.agents), list_of_mask(mask, room),
                                   &(struct solve_control){0}, &value, &fault) &&
                        fabs(value - truth) < 1e-4,
                    "a wrong value");
            optimum = fmax(optimum, truth);
        }
        struct solve_request request = {instance.spec, matroid_uniform(SITES, rank, &fault),
                                        list_of_mask(included, room), .without_privacy = true,
                                        .effort = trial / 2 % 2 ? EFFORT_QUICK : EFFORT_THOROUGH};
        double found = best_assignment(&instance, capacities, solved_mask(&request, &instance.agents));
        matroid_free(request.matroid);
        ck_assert_double_ge(found, (request.effort == EFFORT_QUICK ? 0.97 : 1) * optimum - 1e-4);
        optimal += found > optimum - 1e-4;
    }
    printf("capacities: %u of %u answers are optimal\n", optimal, TRIALS);
}
END_TEST

/* Masses are uneven, so that rows are split between sites. */
START_TEST(a_repaired_flow_is_as_good_as_a_fresh_one)
{
    enum {
        ROWS = 60
    };
    struct random random;
    random_seed(&random, 2, 0);
    int64_t masses[ROWS];
    struct worth worths[SITES][ROWS];
    struct site sites[SITES] = {0};
    for (uint32_t row = 0; row < ROWS; row++) {
        masses[row] = random_below(&random, 100);
        for (size_t site = 0; site < SITES; site++)
            if (random_below(&random, 2))
                worths[site][sites[site].count++] =
                    (struct worth){row, 1 + (int32_t)random_below(&random, row % 2 ? GAIN_ONE : 2)};
    }
    for (size_t site = 0; site < SITES; site++)
        sites[site] = (struct site){worths[site], sites[site].count, .capacity = random_below(&random, 900)};
    struct transport *repaired = transport_new(masses, ROWS, SITES, &NEVER_STOPPED);
    for (uint32_t step = 0; step < 10 * TRIALS; step++) {
        struct site *turned = &sites[random_below(&random, SITES)], copies[SITES];
        REQUIRE((turned->depot ? transport_close : transport_open)(repaired, turned), "no repair");
        struct transport *fresh = transport_new(masses, ROWS, SITES, &NEVER_STOPPED);
        memcpy(copies, sites, sizeof copies);
        for (size_t site = 0; site < SITES; site++)
            REQUIRE(!sites[site].depot || (transport_open(fresh, &copies[site]) &&
                                           transport_load(repaired, &sites[site]) <= sites[site].capacity),
                    "too full");
        REQUIRE(transport_value(fresh) == transport_value(repaired), "the repair is not the best");
        transport_free(fresh);
    }
    transport_free(repaired);
}
END_TEST

static bool is_spaced(const struct instance *instance, uint32_t mask, uint32_t included, double distance)
{
    for (size_t one = 0; one < SITES; one++)
        for (size_t other = 0; other < one; other++) {
            uint32_t pair = 1U << one | 1U << other;
            const double *here = instance->sites + 2 * one, *there = instance->sites + 2 * other;
            if ((mask & pair) == pair && (included & pair) != pair &&
                hypot(here[0] - there[0], here[1] - there[1]) < distance)
                return false;
        }
    return (mask & included) == included;
}

START_TEST(spacing_is_never_broken_and_agrees_with_brute_force)
{
    struct random random;
    random_seed(&random, 3, 0);
    for (uint32_t trial = 0, room[32]; trial < TRIALS; trial++) {
        AUTO(instance_release) struct instance instance;
        struct fault fault;
        scatter(&instance, &random, trial, 40);
        double distance = 0.1 + random_unit(&random) / 2, optimum = 0;
        uint32_t included = trial % 3 ? 0 : 3, rank = 3 + trial % 4;
        for (uint32_t mask = 0; mask < 1U << SITES; mask++)
            if ((uint32_t)__builtin_popcount(mask) <= rank && is_spaced(&instance, mask, included, distance))
                optimum = fmax(optimum, instance_value(&instance, mask));
        struct item_list kept = list_of_mask(included, room);
        struct matroid *members[] = {matroid_spacing(&instance.spec, distance, kept, &fault),
                                     matroid_uniform(SITES, rank, &fault)};
        struct solve_request request = {instance.spec, matroid_intersection(members, 2, &fault), kept,
                                        .without_privacy = true};
        uint32_t mask = solved_mask(&request, &instance.agents);
        ck_assert(is_spaced(&instance, mask, included, distance));
        ck_assert_double_ge(instance_value(&instance, mask), optimum - 1e-4);
        request.without_privacy = false;
        request.privacy.epsilon = trial % 2 ? EPSILON_ONE : 100 * EPSILON_ONE;
        request.seeded = true;
        for (request.algorithm = 0; request.algorithm < ALGORITHM_COUNT; request.algorithm++)
            ck_assert(!is_accepted(&request) ||
                      is_spaced(&instance, solved_mask(&request, &instance.agents), included, distance));
        matroid_free(request.matroid);
    }
}
END_TEST

START_TEST(phases_are_near_the_best_nested_sets)
{
    struct random random;
    random_seed(&random, 4, 0);
    double shortfall = 0;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        AUTO(instance_release) struct instance instance;
        struct fault fault;
        scatter(&instance, &random, trial, 40);
        double values[1U << SITES], best[SITES + 1] = {0}, nested = 0;
        for (uint32_t mask = 0; mask < 1U << SITES; mask++)
            best[__builtin_popcount(mask)] =
                fmax(best[__builtin_popcount(mask)], values[mask] = instance_value(&instance, mask));
        for (uint32_t mask = 0; mask < 1U << SITES; mask++)
            for (uint32_t first = mask; first && __builtin_popcount(mask) == 4; first = (first - 1) & mask)
                nested = __builtin_popcount(first) == 2
                             ? fmax(nested, fmin(values[first] / best[2], values[mask] / best[4]))
                             : nested;
        struct solve_request request = {instance.spec, matroid_uniform(SITES, 6, &fault),
                                        .phases = {{2, 2}, 2}, .without_privacy = true};
        struct selection selection;
        ck_assert(
            solve_run(&request, cohort_of(&instance.agents), &(struct solve_control){0}, &selection, &fault));
        const uint32_t *order = selection.phased.items;
        ck_assert(selection.count == 4 && selection.phased.count == 4 && order[0] < order[1] &&
                  order[2] < order[3]);
        uint32_t first = 1U << order[0] | 1U << order[1];
        double worst =
            fmin(values[first] / best[2], values[first | 1U << order[2] | 1U << order[3]] / best[4]);
        ck_assert_double_ge(worst, 0.93 * nested);
        shortfall += (nested - worst) / TRIALS;
        free(selection.items);
        matroid_free(request.matroid);
    }
    printf("phases: the worst one is %.2f%% short of the best nested sets', on average\n", 100 * shortfall);
    ck_assert_double_lt(shortfall, 0.005);
}
END_TEST

TEST_SUITE("growth", capacities_agree_with_brute_force, a_repaired_flow_is_as_good_as_a_fresh_one,
           spacing_is_never_broken_and_agrees_with_brute_force, phases_are_near_the_best_nested_sets)
