/* The exact audit of picks along a network, and a broken build in which people on one street share a place.
 */
#include "base/memory.h"
#include "solve/solve.h"
#include "tests/privacy/defect.h"
#include "tests/privacy/enumerate.h"
#include "tests/unit/solve/town.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SITES = 3,
    PEOPLE = 6,
};

static bool shares_footholds;

__typeof__(objective_open) real_objective WRAPPED(objective_open), broken_objective WRAPS(objective_open);

struct objective *broken_objective(const struct objective_source *source)
{
    static uint32_t members[PEOPLE];
    struct objective_source shared = *source;
    uint32_t count = shares_footholds ? source->cohort.count : 0, links[PEOPLE];
    for (uint32_t at = count; at-- > 0; shared.cohort.members = members) {
        members[at] = cohort_member(source->cohort, at);
        links[at] =
            travel_snap(source->spec->travel, source->cohort.agents->coordinates + 2 * (size_t)members[at])
                .link;
        members[at] = links[at] == links[count - 1] ? members[count - 1] : members[at];
    }
    return real_objective(&shared);
}

static void run_solver(const struct solve_request *request, struct cohort cohort)
{
    struct selection selection;
    REQUIRE(solve_run(request, cohort, &(struct solve_control){0}, &selection, &(struct fault){0}),
            "no answer");
    free(selection.items);
}

/* The last place is the target's, and the one before it replaces that. */
static double loss_in(const struct town *town, struct job job, const double *sites, const double *homes,
                      uint32_t trial)
{
    AUTO(pair_release) struct pair pair;
    instance_init(
        &pair.instance,
        (struct objective_spec){job.type, KIND_POINTS, SITES, METRIC_HAVERSINE, 200, .dimensions = 2},
        PEOPLE);
    pair.instance.spec.coordinates = sites;
    for (size_t person = 0; person < PEOPLE; person++)
        instance_add_point(&pair.instance, homes + 2 * person);
    town_travel(town, &pair.instance.spec, trial / 2 % 2);
    pair_finish(&pair, job, trial % NEIGHBOURS_COUNT, matroid_uniform(SITES, 2, &(struct fault){0}));
    double loss = enumerate_loss(&pair, job.size, run_solver).epsilon;
    travel_free(pair.instance.spec.travel);
    return loss;
}

START_TEST(picks_in_a_town_stay_within_their_charge)
{
    static const enum algorithm ALGORITHMS[] = {ALGORITHM_AUTO, ALGORITHM_GREEDY,
                                                ALGORITHM_CONTINUOUS_GREEDY};
    struct random random;
    random_seed(&random, 1, 0);
    double worst = 0;
    for (uint32_t trial = 0; trial < 48; trial++) {
        AUTO(town_release) struct town town;
        town_init(&town, &random, 3, trial / 4 % 2);
        double places[2 * (SITES + PEOPLE)];
        for (size_t at = 0; at < SITES + PEOPLE; at++)
            town_place(&town, &random, places + 2 * at);
        struct job job = {ALGORITHMS[trial % 3],
                          .type = trial / 8 % 2 ? OBJECTIVE_RADIUS : OBJECTIVE_FACILITY, .epsilon = 1,
                          .eta = 0.5};
        worst = fmax(worst, loss_in(&town, job, places, places + 2 * (size_t)SITES, trial));
    }
    printf("towns: a loss of %.5f at epsilon 1\n", worst);
    ck_assert(worst <= 1 + 1e-9 && worst > 0.4);
}
END_TEST

START_TEST(shared_footholds_are_caught)
{
    static const double ALONG[] = {0, 0, 0, 0.01, 0, 0.02}, HOMES[2 * PEOPLE] = {[2 * PEOPLE - 1] = 0.02};
    static const struct segment STREET[] = {{0, 1, 1112, false}, {1, 2, 1112, false}};
    struct town town = {.router = router_new(&(struct network){3, ALONG, 2, STREET, .per_metre = 1})};
    ck_assert(town.router);
    for (uint32_t trial = 0; trial < 2 * NEIGHBOURS_COUNT; trial++) {
        shares_footholds = trial >= NEIGHBOURS_COUNT;
        double loss = loss_in(&town, (struct job){ALGORITHM_GREEDY, .type = OBJECTIVE_RADIUS, .epsilon = 1},
                              ALONG, HOMES, trial);
        printf("%s footholds: a loss of %.5f at epsilon 1\n", shares_footholds ? "shared" : "own", loss);
        ck_assert(shares_footholds ? loss > 1.1 : loss <= 1 + 1e-9);
    }
    shares_footholds = false;
    router_free(town.router);
}
END_TEST

TEST_SUITE("network audit", picks_in_a_town_stay_within_their_charge, shared_footholds_are_caught)
