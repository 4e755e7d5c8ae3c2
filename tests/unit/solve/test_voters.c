#include "solve/privacy/curator.h"
#include "solve/privacy/voters.h"
#include "solve/search/sum.h"
#include "tests/unit/solve/instance.h"
#include "tests/unit/unit.h"

#include <time.h>

/* The items' gains on the empty solution, in people. */
static void count_gains(const struct instance *instance, struct item_list items, double *people)
{
    struct constraint nothing_included = {.rank = 1};
    struct objective_source source = {&instance->spec, .cohort = cohort_of(&instance->agents)};
    AUTO(sum_release) struct sum sum;
    int64_t gains[8];
    ck_assert(sum_open(&sum, source, &nothing_included, (struct sum_options){.step_size = UNIT_STEP}) &&
              sum.function.gains(&sum.function, items, gains));
    for (size_t at = 0; at < items.count; at++)
        people[at] = (double)gains[items.items[at]] * sum.people_in_a_unit;
}

START_TEST(gains_and_values_count_people_and_weights)
{
    enum {
        AGENTS = 80
    };
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t trial = 0; trial < 12 * OBJECTIVE_COUNT; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, trial % OBJECTIVE_COUNT, 3, AGENTS);
        uint32_t counts[AGENTS];
        double weights[AGENTS], gains[3], value = 0;
        for (uint32_t agent = 0; agent < AGENTS; agent++) {
            counts[agent] = agent % 10 ? random_word(&random) : 0;
            weights[agent] = random_unit(&random);
        }
        instance.agents.counts = trial % 3 != 0 ? counts : NULL;
        instance.agents.weights = trial % 3 != 1 ? weights : NULL;
        double people = (double)cohort_people(cohort_of(&instance.agents));
        count_gains(&instance, ITEMS(0, 1, 2), gains);
        for (uint32_t item = 0; item < 3; item++)
            ck_assert_double_eq_tol(gains[item], instance_value(&instance, 1U << item), 2e-6 * people);
        ck_assert(solve_evaluate(&instance.spec, cohort_of(&instance.agents), ITEMS(0, 2),
                                 &(struct solve_control){0}, &value, &(struct fault){0}));
        ck_assert_double_eq_tol(value, instance_value(&instance, 5), 1e-9 * people);
    }
}
END_TEST

/* One agent of a single row, and one of a thousand. */
static void build_regular(struct instance *instance)
{
    instance_init(
        instance,
        (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, 1, METRIC_L1, .reach = 1, .dimensions = 1},
        1001);
    for (uint32_t row = 0; row <= 1000; row++) {
        instance_add_point(instance, (double[]){0.25});
        if (row > 1)
            instance_join_last(instance);
    }
}

START_TEST(a_thousand_rows_weigh_as_much_as_one)
{
    AUTO(instance_release) struct instance instance;
    build_regular(&instance);
    double gain = 0;
    count_gains(&instance, ITEMS(0), &gain);
    ck_assert_double_eq_tol(gain, 1.5, 2.0 / GAIN_ONE);
}
END_TEST

/* Each row's gains differ by far less than one gain unit of its agent. */
START_TEST(small_differences_among_very_many_rows_still_decide)
{
    enum {
        ROWS = 100000
    };
    AUTO(instance_release) struct instance instance;
    instance_init(
        &instance,
        (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, 2, METRIC_L1, .reach = 1, .dimensions = 1},
        ROWS + 1);
    instance.sites[1] = 1e-4;
    instance_add_point(&instance, (double[]){9});
    for (uint32_t row = 0; row < ROWS; row++) {
        instance_add_point(&instance, (double[]){0.25});
        if (row > 0)
            instance_join_last(&instance);
    }
    double gains[2];
    count_gains(&instance, ITEMS(0, 1), gains);
    ck_assert_double_eq_tol(gains[1] - gains[0], 1e-4, 1e-6);
}
END_TEST

/* Were more rows read of a larger count, one person would change what is read of the others. */
START_TEST(only_the_agent_past_the_limit_loses_rows)
{
    static const uint32_t PEOPLE_AND_ROWS[][2] = {{1, 3}, {1, 64}, {5, 64}, {UINT32_MAX, 64}, {0, 0}};
    AUTO(instance_release) struct instance instance;
    build_regular(&instance);
    struct random random;
    random_seed(&random, 2, 0);
    for (size_t at = 0; at < COUNT_OF(PEOPLE_AND_ROWS); at++) {
        uint32_t counts[] = {1, PEOPLE_AND_ROWS[at][0]}, read = PEOPLE_AND_ROWS[at][1];
        instance.agents.counts = at > 0 ? counts : NULL;
        AUTO(voters_release) struct voters voters;
        ck_assert(voters_draw(&voters, cohort_of(&instance.agents), KIND_POINTS,
                              (struct reading_limits){64, 3, 1}, &random));
        ck_assert_uint_eq(voters.rows.count, 1 + read);
        ck_assert(cohort_member(voters.rows, 0) == 0 && voter_at(&voters, 0).rows == 1);
        bool seen[1001] = {true};
        for (uint32_t place = 1; place <= read; place++) {
            uint32_t row = cohort_member(voters.rows, place);
            ck_assert(row <= 1000 && !seen[row] && voter_at(&voters, place).rows == read);
            seen[row] = true;
        }
    }
}
END_TEST

START_TEST(only_the_row_past_the_limit_loses_entries)
{
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_TOTAL, KIND_RATINGS, 8, .total_cap = 100}, 2);
    instance_add_row(&instance, ITEMS(0, 1, 2, 3, 4, 5, 6, 7), (double[]){0, 1, 2, 3, 4, 5, 6, 7});
    instance_add_row(&instance, ITEMS(7, 2), (double[]){7, 2});
    struct random random;
    random_seed(&random, 3, 0);
    uint32_t ever_read = 0;
    for (uint32_t draw = 0; draw < 50; draw++) {
        AUTO(voters_release) struct voters voters;
        ck_assert(voters_draw(&voters, cohort_of(&instance.agents), KIND_RATINGS,
                              (struct reading_limits){1, 1, 3}, &random));
        const struct agents *read = voters.rows.agents;
        ck_assert(voters.rows.count == 2 && read->first_entry[1] == 3 && read->first_entry[2] == 5);
        ck_assert(read->entry_names[3] == 7 && read->entry_names[4] == 2);
        for (uint32_t entry = 0; entry < 5; entry++)
            ck_assert_double_eq(read->values[entry], read->entry_names[entry]);
        ever_read |= 1U << read->entry_names[0] | 1U << read->entry_names[1] | 1U << read->entry_names[2];
    }
    ck_assert_uint_eq(ever_read, 0xFF);
}
END_TEST

/* An item beats the dummy only if the job has read that the agent wants it. */
START_TEST(a_private_job_keeps_to_the_limit_on_entries)
{
    enum {
        WANTED = 4 * MOST_ENTRIES_READ
    };
    static uint32_t names[WANTED];
    for (uint32_t item = 0; item < WANTED; item++)
        names[item] = item;
    AUTO(instance_release) struct instance instance;
    instance_init(&instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, WANTED, .cap = 1}, 1);
    instance_add_row(&instance, (struct item_list){names, WANTED}, NULL);
    struct solve_request request = {instance.spec, .seeded = true};
    struct solve_control control = {0};
    struct curator *curator = curator_new(&request, (struct amount){100 * EPSILON_ONE * WANTED, 0},
                                          cohort_of(&instance.agents), &control);
    ck_assert(curator && curator_open(curator, (struct accounting){SCHEME_COMPOSITION, false, WANTED, 1}, 0));
    uint32_t read = 0;
    for (uint32_t item = 0, winner = 0; item < WANTED; item++) {
        struct pick_request pick = {ITEMS(item, WANTED), 100, (float[]){0, 50}};
        REQUIRE(curator_pick(curator, &pick, &winner), "no pick");
        read += winner == item;
    }
    for (clock_t start = clock(); clock() - start <= CLOCKS_PER_SEC / 40;)
        continue;
    curator_free(curator);
    ck_assert_uint_eq(read, MOST_ENTRIES_READ);

    /* The job's slot follows from this account. */
    ck_assert(control.workload.picks == WANTED && control.workload.left_out == 0 &&
              control.search_seconds >= 0.02);
    ck_assert_double_eq_tol(control.workload.unscored, 1 - 2.0 / WANTED, 1e-9);
}
END_TEST

TEST_SUITE("voters", gains_and_values_count_people_and_weights, a_thousand_rows_weigh_as_much_as_one,
           small_differences_among_very_many_rows_still_decide, only_the_agent_past_the_limit_loses_rows,
           only_the_row_past_the_limit_loses_entries, a_private_job_keeps_to_the_limit_on_entries)
