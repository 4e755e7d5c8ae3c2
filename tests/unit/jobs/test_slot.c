/* The lengths of slots, with made-up times. */
#include "jobs/slot.h"
#include "tests/unit/unit.h"

#include <math.h>

/* A first slot of one second for 1,000 agents. */
static const struct cost COST = {.seconds = {.each_agent = 2e-4}, .most_sampled = INFINITY};

static struct slot finished(double release_seconds, double taken, double size, double chance)
{
    struct slot slot = slot_plan(COST, 1000, release_seconds);
    slot_begin(&slot, 0);
    slot_finish(&slot, taken, size, chance);
    return slot;
}

START_TEST(work_that_takes_half_the_slot_never_shows)
{
    for (int step = 0; step <= 100; step++) {
        struct slot slot = finished(0, step * 0.005, 1000, 1);
        ck_assert_double_eq_tol(slot.ends_at, 1, 1e-9);
        ck_assert(!slot.overran);
    }
}
END_TEST

START_TEST(nor_does_the_heaviest_agent_on_a_machine_that_is_ten_times_too_slow)
{
    struct slot slot = slot_plan((struct cost){.seconds.fixed = 3, .heaviest_seconds = 3}, 0, 0);
    slot_begin(&slot, 0);
    slot_finish(&slot, 30, 0, 1);
    ck_assert(!slot.overran);
}
END_TEST

START_TEST(a_size_that_was_paid_for_doubles_it_and_covers_more_work)
{
    for (int step = 0; step <= 100; step++) {
        struct slot slot = finished(0, step * 0.039, 30000, 1);
        ck_assert_double_eq_tol(slot.ends_at, 32, 1e-9);
        ck_assert(!slot.overran);
    }
    struct slot late = finished(0, 33, 30000, 0);
    ck_assert(late.overran && fabs(late.ends_at - 64) < 1e-9);
}
END_TEST

START_TEST(until_its_end_a_slot_looks_the_same_whether_or_not_the_work_is_over)
{
    struct slot over = finished(0, 0.1, 30000, 0), working = slot_plan(COST, 1000, 0);
    slot_begin(&working, 0);
    for (int step = 1; step < 320; step++) {
        ck_assert_double_eq(slot_expected_end(&over, step * 0.1), slot_expected_end(&working, step * 0.1));
        ck_assert_double_ge(slot_expected_end(&working, step * 0.1), step * 0.1);
    }
}
END_TEST

START_TEST(work_that_fits_release_seconds_ends_within_them)
{
    for (int step = 1; step <= 100; step++)
        ck_assert_double_le(finished(10, step * 0.1, 1e9, 1).ends_at, 10);
    ck_assert_double_eq(finished(0.05, 0.01, 0, 1).ends_at, 0.05);
    ck_assert_double_eq(finished(10, 10.1, 0, 0).ends_at, 20);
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
            changed += finished(0, taken, 0, chance).ends_at != finished(0, 1.1 * taken, 0, chance).ends_at;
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
    struct objective_spec ratings = {.type = OBJECTIVE_BEST_RATING, .kind = KIND_RATINGS, .items = 100};
    struct solve_quote climb = {.rank = 100, .picks = 10000, .climb_picks = 10000, .most_sampled = INFINITY};
    struct cost cost = cost_of(&ratings, &climb, 1), slower = cost_of(&ratings, &climb, 3);
    /* At each pick, each of the agent's items is weighed against all the others, at a nanosecond or more. */
    ck_assert_double_ge(cost_seconds(&cost, 0), 10000 * 100 * 100 * 1e-9);
    ck_assert_double_eq_tol(cost_seconds(&slower, 5000), 3 * cost_seconds(&cost, 5000), 1e-9);
    ck_assert_double_eq(cost_bytes(&slower, 5000), cost_bytes(&cost, 5000));
}
END_TEST

START_TEST(past_the_sample_a_cost_grows_only_by_loading)
{
    struct objective_spec places = {.kind = KIND_POINTS, .items = 5000, .dimensions = 2};
    struct solve_quote quote = {.rank = 20, .picks = 80, .most_sampled = 1e4};
    struct cost cost = cost_of(&places, &quote, 1);
    double within = cost_seconds(&cost, 1e4) - cost_seconds(&cost, 0);
    double beyond = cost_seconds(&cost, 2e4) - cost_seconds(&cost, 1e4);
    ck_assert(beyond > 0 && beyond < within / 10);
    ck_assert_double_ge(cost_bytes(&cost, 1e6), 1e6 * 2 * sizeof(double));
}
END_TEST

TEST_SUITE("slot", work_that_takes_half_the_slot_never_shows,
           nor_does_the_heaviest_agent_on_a_machine_that_is_ten_times_too_slow,
           a_size_that_was_paid_for_doubles_it_and_covers_more_work,
           until_its_end_a_slot_looks_the_same_whether_or_not_the_work_is_over,
           work_that_fits_release_seconds_ends_within_them,
           a_little_more_work_changes_the_end_only_now_and_then, the_secret_chance_covers_its_range,
           a_cost_allows_for_one_agent_who_names_every_item, past_the_sample_a_cost_grows_only_by_loading)
