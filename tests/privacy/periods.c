/* The exact audit of picks for a person who is in two periods, or in two groups. The agents come from the
 * store, as a job's would. */
#include "data/population.h"
#include "solve/solve.h"
#include "tests/privacy/enumerate.h"
#include "tests/unit/store/scratch.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SITES = 100,
    APRIL_ROWS = 7
};

static const double ROUNDING = 1e-9;

/* The first site is at the origin and all the others are AWAY. The person was at the first in May, and at the
 * others in April. */
static const double ORIGIN[2], AWAY[2] = {10, 0};

/* Rows at the origin are in the first of two groups. */
static void add_rows(const struct stored_dataset *dataset, const char *period, const double *place, int rows)
{
    struct upload *upload = upload_begin(store, dataset, UPLOAD_STREAMED, NULL, &fault);
    struct upload_terms terms = {.period = dataset->per_period ? period : NULL};
    must(upload && upload_set_terms(upload, terms, &(struct row_extent){0}, &fault));
    struct row_sink sink = upload_sink(upload);
    while (rows--)
        must(sink.accept(sink.context,
                         &(struct agent_row){span_of("R17"), .numbers = place, .number_count = 2,
                                             .has_groups = true, .combination = place != ORIGIN},
                         &fault));
    scratch_commit(upload);
}

static void run_solver(const struct solve_request *request, struct cohort cohort)
{
    struct selection selection;
    REQUIRE(solve_run(request, cohort, &(struct solve_control){0}, &selection, &fault), "%s", fault.detail);
    free(selection.items);
}

/* Of a job at epsilon 1 on all periods, between the dataset after so many uploads and after both. */
static double loss_since(const struct stored_dataset *dataset, int64_t uploads,
                         const struct division *division, enum neighbours neighbours)
{
    double sites[SITES][2] = {0};
    for (size_t site = 1; site < SITES; site++)
        sites[site][0] = AWAY[0];
    struct pair pair = {.request = {{OBJECTIVE_RADIUS, KIND_POINTS, SITES, .coordinates = sites[0],
                                     .dimensions = 2, .metric = METRIC_L2, .reach = 1},
                                    matroid_uniform(SITES, 1, &fault),
                                    .algorithm = ALGORITHM_GREEDY,
                                    .calibration = CALIBRATION_TIGHT,
                                    .privacy = {EPSILON_ONE, 0},
                                    .neighbours = neighbours,
                                    .seeded = true}};
    static const atomic_bool never = false;
    struct population *populations[2];
    struct agents agents[2];
    for (size_t side = 0; side < 2; side++) {
        struct population_order order = {
            store, {.range = {dataset->id, side ? 2 : uploads}}, {KIND_POINTS, 2, 0}, &never, division};
        populations[side] = population_read(&order, &fault);
        must(populations[side] && population_view(populations[side], NULL, NULL, &agents[side], &fault));
        pair.sides[side] = cohort_of(&agents[side]);
    }
    double loss = enumerate_loss(&pair, 0, run_solver).epsilon;
    population_free(populations[0]);
    population_free(populations[1]);
    matroid_free(pair.request.matroid);
    return loss;
}

START_TEST(one_period_of_a_person_costs_one_epsilon)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset apart = scratch_periods("apart", 1, NULL);
    AUTO(stored_dataset_release) struct stored_dataset reversed = scratch_periods("reversed", 1, NULL);
    AUTO(stored_dataset_release) struct stored_dataset same = scratch_periods("same", 1, NULL);
    AUTO(stored_dataset_release) struct stored_dataset merged = scratch_dataset("merged", 1);
    add_rows(&apart, "may", ORIGIN, 1);
    add_rows(&apart, "april", AWAY, APRIL_ROWS);
    add_rows(&reversed, "april", AWAY, APRIL_ROWS);
    add_rows(&reversed, "may", ORIGIN, 1);
    add_rows(&same, "april", ORIGIN, APRIL_ROWS);
    add_rows(&same, "may", ORIGIN, 1);
    add_rows(&merged, "may", ORIGIN, 1);
    add_rows(&merged, "april", AWAY, APRIL_ROWS);

    double april = loss_since(&apart, 1, NULL, NEIGHBOURS_ADD_REMOVE),
           may = loss_since(&reversed, 1, NULL, NEIGHBOURS_ADD_REMOVE),
           both = loss_since(&same, 0, NULL, NEIGHBOURS_ADD_REMOVE);
    /* The control: this is what a job would lose if it took the two periods' rows as one agent. */
    double april_if_merged = loss_since(&merged, 1, NULL, NEIGHBOURS_ADD_REMOVE);
    printf("at epsilon 1: April %.5f, May %.5f, both periods %.5f; April if merged %.5f\n", april, may, both,
           april_if_merged);
    ck_assert(april <= 1 + ROUNDING && may <= 1 + ROUNDING && may > 0.9);
    ck_assert(both <= 2 + ROUNDING && both > 1.8);
    ck_assert_double_gt(april_if_merged, 1.1);
    scratch_remove();
}
END_TEST

/* To a filter, replacing a person can be adding one. */
START_TEST(a_person_who_comes_into_a_filter_costs_one_epsilon)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("riders", 1);
    add_rows(&dataset, NULL, AWAY, 1);
    add_rows(&dataset, NULL, ORIGIN, APRIL_ROWS);
    struct division first_group = {2, {0, LEFT_OUT}, .filters = true};
    double added = loss_since(&dataset, 0, &first_group, NEIGHBOURS_ADD_REMOVE),
           replaced = loss_since(&dataset, 1, &first_group, NEIGHBOURS_REPLACE);
    printf("at epsilon 1, under a filter: added %.5f, replaced %.5f\n", added, replaced);
    ck_assert(added <= 1 + ROUNDING && added > 0.7 && replaced <= 1 + ROUNDING && replaced > 0.2);
    scratch_remove();
}
END_TEST

TEST_SUITE("audit of stored people", a_person_who_comes_into_a_filter_costs_one_epsilon,
           one_period_of_a_person_costs_one_epsilon)
