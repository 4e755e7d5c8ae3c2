/* What an analyst can see of work on private agents. No test here needs anything to happen quickly. */
#include "tests/unit/jobs/gate.h"

#include <stdio.h>
#include <unistd.h>

/* Slots then last for minutes, and so for longer than any test. */
#define VERY_SLOW 2000

static struct caller ann, bob;

static void start(struct jobs_settings settings)
{
    scratch_open();
    gate_start(settings);
    declare("d", WITH_BUDGET);
    declare("public", "\"public\": true");
    add_points("d", 5);
    ann = scratch_analyst("ann", "d");
    ck_assert_str_eq(
        scratch_execute("INSERT INTO grants (token, dataset) SELECT token, 'public' FROM grants"), "");
    bob = scratch_analyst("bob", "d");
}

static int64_t hold_of(struct stored_job job)
{
    return job.release_at - job.created_at;
}

START_TEST(an_analysts_job_ends_at_its_release_and_the_owners_has_none)
{
    start((struct jobs_settings){0});
    gate_open(1);
    struct stored_job held = submit(&ann, "d", 1), own = submit(&owner, "d", 1);
    ck_assert(hold_of(held) >= 200 && hold_of(held) < 300 && own.release_at == 0);
    await_end(held.id, JOB_DONE);
    await_end(own.id, JOB_DONE);
    ck_assert_int_ge(scratch_number("SELECT ended_at FROM jobs ORDER BY number LIMIT 1"), held.release_at);
    ck_assert(stand_ins() == 0 && gate_agents_seen(1) == 5);
    gate_finish();
}
END_TEST

START_TEST(a_slot_keeps_its_worker_after_the_work_is_over)
{
    start((struct jobs_settings){.slowness = VERY_SLOW});
    gate_open(1);
    struct stored_job first = submit(&ann, "d", 1);
    gate_await_arrival(1);
    struct stored_job second = submit(&ann, "d", 2), free_job = submit(&ann, "public", FIRST_LONG_MARK);
    usleep(500000);
    ck_assert(look_at(first.id).state == JOB_RUNNING && look_at(first.id).permille == -1);
    ck_assert(look_at(second.id).state == JOB_QUEUED && look_at(free_job.id).state == JOB_QUEUED);
    ck_assert_int_eq(look_at(first.id).release_at, first.release_at);
    ck_assert_int_ge(look_at(second.id).release_at, second.release_at + 400);

    must(cancel(&ann, first.id));
    gate_await_arrival(2);
    ck_assert_int_eq(look_at(free_job.id).state, JOB_QUEUED);
    must(cancel(&ann, second.id));
    gate_await_arrival(FIRST_LONG_MARK);
    ck_assert_int_eq(spent_on("d"), 2);
    gate_finish();
}
END_TEST

START_TEST(a_held_job_that_has_not_started_is_refunded)
{
    start((struct jobs_settings){.slowness = VERY_SLOW});
    submit(&ann, "d", 1);
    must(cancel(&ann, submit(&ann, "d", 2).id));
    ck_assert_int_eq(spent_on("d"), 1);
    gate_finish();
}
END_TEST

START_TEST(nobody_waits_behind_the_long_jobs_or_slots_of_another)
{
    start((struct jobs_settings){0});
    submit(&owner, "public", FIRST_LONG_MARK);
    gate_await_arrival(FIRST_LONG_MARK);
    submit(&bob, "d", FIRST_LONG_MARK + 1);
    gate_await_arrival(FIRST_LONG_MARK + 1);
    gate_open(3);
    await_end(submit(&ann, "d", 3).id, JOB_DONE);
    ck_assert_int_eq(stand_ins(), 0);
    gate_finish();
}
END_TEST

START_TEST(an_overrun_delays_real_answers_and_only_the_owner_is_told)
{
    start((struct jobs_settings){0});
    gate_open(2);
    struct stored_job slow = submit(&ann, "d", 1), behind = submit(&ann, "d", 2);
    gate_await_arrival(1);
    usleep(500000);
    ck_assert_int_ge(look_as(&ann, slow.id).release_at, slow.release_at + 200);
    ck_assert_int_ge(look_as(&ann, behind.id).release_at, behind.release_at + 400);
    gate_open(1);
    await_end(slow.id, JOB_DONE);
    await_end(behind.id, JOB_DONE);
    ck_assert(stand_ins() == 0 && look_at(slow.id).overran && !look_as(&ann, slow.id).overran);
    gate_finish();
}
END_TEST

START_TEST(release_seconds_are_the_least_hold_and_keep_no_worker)
{
    start((struct jobs_settings){0});
    declare("timed", WITH_BUDGET ", \"release_seconds\": 1000");
    declare("brief", WITH_BUDGET ", \"release_seconds\": 0.001");
    gate_open(1);
    gate_open(MARK_WITHOUT_PICKS);
    ck_assert_int_eq(hold_of(submit(&owner, "timed", MARK_WITHOUT_PICKS)), 1000000);
    struct stored_job first = submit(&owner, "timed", 1), second = submit(&owner, "timed", 1);
    struct stored_job brief = submit(&owner, "brief", 1);
    ck_assert(hold_of(first) == 1000000 && hold_of(second) == 1000000 && hold_of(brief) >= 200);
    await_end(brief.id, JOB_DONE);
    ck_assert(look_at(first.id).state == JOB_RUNNING && look_at(first.id).release_at == first.release_at);
    must(cancel(&owner, first.id));
    gate_finish();
}
END_TEST

/* After the restart the job finds a census that calls for hours, though a new one would not. */
START_TEST(the_slot_follows_the_census_that_was_paid_for_and_stored)
{
    start((struct jobs_settings){0});
    add_points("d", 20000);
    gate_open(1);
    await_end(submit(&ann, "d", 1).id, JOB_DONE);
    ck_assert_int_eq(gate_epsilon_seen(1), EPSILON_ONE / 100 * 99);
    ck_assert_int_lt(llabs(scratch_number("SELECT agents FROM censuses") - 20005), 2000);

    struct stored_job job = submit(&ann, "d", 2);
    gate_await_arrival(2);
    gate_stop();
    ck_assert_str_eq(scratch_execute("UPDATE censuses SET agents = 1e16, length = 1e16"), "");
    gate_open(2);
    gate_start((struct jobs_settings){0});
    ck_assert_int_eq(gate_arrival(2), 2);
    usleep(1000000);
    ck_assert_int_eq(look_as(&ann, job.id).state, JOB_RUNNING);
    ck_assert_int_le(look_as(&ann, job.id).release_at, store_now() + 1);
    ck_assert_int_eq(scratch_number("SELECT min(agents) FROM censuses"), 10000000000000000);
    gate_finish();
}
END_TEST

START_TEST(one_tokens_batch_does_not_hold_up_anothers_short_job)
{
    start((struct jobs_settings){0});
    for (int count = 0; count < 20; count++)
        submit(&ann, "d", 1);
    gate_open(2);
    struct stored_job passing = submit(&bob, "d", 2);
    await_end(passing.id, JOB_DONE);
    gate_finish();
}
END_TEST

START_TEST(an_analyst_sees_the_owners_job_run_for_a_slot_whatever_it_does)
{
    start((struct jobs_settings){.slowness = VERY_SLOW, .max_queued = 2});
    struct stored_job running = submit(&owner, "d", 1);
    gate_await_arrival(1);
    struct stored_job queued = submit(&owner, "d", FIRST_LONG_MARK);
    ck_assert(look_at(running.id).permille == 500 && look_as(&ann, running.id).permille == -1);
    ck_assert(look_at(queued.id).state == JOB_QUEUED && look_as(&ann, queued.id).state == JOB_RUNNING);

    /* Nor can the analyst queue behind them, or count them by the room that is left. */
    must(submit(&owner, "d", FIRST_LONG_MARK).id[0]);
    must(submit(&ann, "d", MARK_WITHOUT_PICKS).id[0]);
    gate_await_arrival(MARK_WITHOUT_PICKS);

    gate_open(1);
    while (look_at(running.id).state != JOB_DONE)
        usleep(1000);
    ck_assert(look_as(&ann, running.id).state == JOB_RUNNING && !look_as(&ann, running.id).release_at);
    struct jobs_figures figures = jobs_figures(jobs);
    ck_assert(figures.ended[JOB_DONE] == 0 && figures.running == 4 && figures.queued == 0);
    gate_finish();
}
END_TEST

START_TEST(paid_jobs_wait_for_their_memory)
{
    start((struct jobs_settings){.workers = 3, .job_bytes = 1e8});
    /* The largest that is sold needs over half of the memory. */
    struct stored_job first = {0};
    char name[16], declaration[128];
    for (int agents = 1 << 26; !first.id[0]; agents /= 2) {
        snprintf(name, sizeof name, "n%d", agents);
        snprintf(declaration, sizeof declaration,
                 WITH_BUDGET ", \"release_seconds\": 0, \"expected_agents\": %d", agents);
        declare(name, declaration);
        first = submit(&owner, name, 1);
    }
    struct stored_job second = submit(&owner, name, 2);
    submit(&owner, "public", 3);
    ck_assert(gate_arrival(0) + gate_arrival(1) == 1 + 3 && look_at(second.id).state == JOB_QUEUED);

    /* Nor does it give up while free work holds memory. */
    gate_fail(2, 5);
    must(cancel(&owner, first.id));
    await_end(second.id, JOB_DONE);
    ck_assert_int_eq(stand_ins(), 0);
    gate_finish();
}
END_TEST

START_TEST(only_the_owner_sees_a_stand_in)
{
    start((struct jobs_settings){0});
    gate_fail(1, 1000);
    struct stored_job job = submit(&ann, "d", 1);
    await_end(job.id, JOB_DONE);
    ck_assert(look_at(job.id).is_stand_in && !look_as(&ann, job.id).is_stand_in && spent_on("d") == 1);
    gate_finish();
}
END_TEST

START_TEST(a_job_that_would_pass_a_limit_is_refused_uncharged)
{
    start((struct jobs_settings){.slowness = 1, .job_seconds = 0.3, .job_bytes = 2e7});
    declare("large", WITH_BUDGET ", \"expected_agents\": 700000");
    must_fail(submit(&ann, "d", FIRST_LONG_MARK).id[0], ERROR_TOO_MUCH_WORK);
    ck_assert(strstr(fault.detail, "max_seconds"));
    must_fail(submit(&owner, "large", 1).id[0], ERROR_TOO_MUCH_WORK);
    ck_assert(strstr(fault.detail, "max_bytes"));
    ck_assert(spent_on("d") == 0 && spent_on("large") == 0);
    must(submit(&ann, "d", 1).id[0]);
    gate_finish();
}
END_TEST

TEST_SUITE("holding", an_analysts_job_ends_at_its_release_and_the_owners_has_none,
           a_slot_keeps_its_worker_after_the_work_is_over, a_held_job_that_has_not_started_is_refunded,
           nobody_waits_behind_the_long_jobs_or_slots_of_another,
           an_overrun_delays_real_answers_and_only_the_owner_is_told,
           release_seconds_are_the_least_hold_and_keep_no_worker,
           the_slot_follows_the_census_that_was_paid_for_and_stored, paid_jobs_wait_for_their_memory,
           one_tokens_batch_does_not_hold_up_anothers_short_job,
           an_analyst_sees_the_owners_job_run_for_a_slot_whatever_it_does, only_the_owner_sees_a_stand_in,
           a_job_that_would_pass_a_limit_is_refused_uncharged)
