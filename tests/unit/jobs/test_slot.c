/* The lengths of slots, with made-up times. */
#include "jobs/slot.h"
#include "solve/cost.h"
#include "tests/unit/unit.h"

#include <math.h>

START_TEST(work_that_takes_half_the_slot_never_shows)
{
    for (int step = 0; step <= 100; step++)
        ck_assert_double_eq(slot_covering(1, step * 0.005, 1), 1);
    ck_assert_double_eq(slot_covering(1, 33, 0), 64);
}
END_TEST

/* No choice of a job puts it on an edge at which a little more work would give another end for certain. */
START_TEST(a_little_more_work_changes_the_end_only_now_and_then)
{
    const int draws = 2000;
    int most_changed = 0;
    for (int step = 0; step < 200; step++) {
        double taken = 0.3 * pow(1.02, step);
        int changed = 0;
        for (int draw = 0; draw < draws; draw++) {
            double chance = (draw + 0.5) / draws;
            changed += slot_covering(1, taken, chance) != slot_covering(1, 1.1 * taken, chance);
        }
        most_changed = changed > most_changed ? changed : most_changed;
    }
    ck_assert_double_eq_tol((double)most_changed / draws, log2(1.1), 2.0 / draws);
}
END_TEST

START_TEST(the_secret_chance_covers_its_range)
{
    int tenths[10] = {0};
    for (int draw = 0; draw < 2000; draw++)
        tenths[(int)(slot_secret_chance() * 10)]++;
    for (int tenth = 0; tenth < 10; tenth++)
        ck_assert(tenths[tenth] > 100 && tenths[tenth] < 300);
}
END_TEST

START_TEST(a_cost_allows_for_one_agent_who_names_every_item)
{
    struct cost cost = {&(struct objective_spec){
                            .type = OBJECTIVE_BEST_RATING, .kind = KIND_RATINGS, .items = 100},
                        100, .slowness = 1},
                slower = cost;
    slower.slowness = 3;
    struct workload climb = {.picks = 10000, .climb_picks = 10000, .most_sampled = INFINITY};
    struct census size = cost_usual_size(&cost, 5000);
    /* At each pick, each of the agent's items is weighed against all the others, at a nanosecond or more. */
    ck_assert_double_ge(cost_seconds(&cost, &climb, (struct census){0}), 10000 * 100 * 100 * 1e-9);
    ck_assert_double_eq_tol(cost_seconds(&slower, &climb, size), 3 * cost_seconds(&cost, &climb, size), 1e-9);
    ck_assert_double_eq(cost_bytes(&slower, &climb, size), cost_bytes(&cost, &climb, size));
}
END_TEST

START_TEST(past_the_sample_a_cost_grows_only_by_loading_all_the_rows)
{
    struct cost cost = {&(struct objective_spec){.kind = KIND_POINTS, .items = 5000, .dimensions = 2}, 20,
                        .slowness = 1};
    struct workload work = {.picks = 80, .most_sampled = 1e4};
    double seconds[3];
    for (int step = 0; step < 3; step++)
        seconds[step] = cost_seconds(&cost, &work, (struct census){step * 1e4, step * 1e4});
    double beyond = seconds[2] - seconds[1];
    ck_assert(beyond > 0 && beyond < (seconds[1] - seconds[0]) / 10);
    ck_assert_double_ge(cost_seconds(&cost, &work, (struct census){1e4, 1e8}), 1e4 * beyond);
    ck_assert_double_ge(cost_bytes(&cost, &work, (struct census){10, 1e6}), 1e6 * 2 * sizeof(double));
}
END_TEST

TEST_SUITE("slot", work_that_takes_half_the_slot_never_shows,
           a_little_more_work_changes_the_end_only_now_and_then, the_secret_chance_covers_its_range,
           a_cost_allows_for_one_agent_who_names_every_item,
           past_the_sample_a_cost_grows_only_by_loading_all_the_rows)
