/* What an analyst can see of work on private agents. No test here needs anything to happen quickly. */
#include "tests/unit/jobs/gate.h"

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
    ck_assert_int_eq(
        scratch_number("SELECT count(*) FROM jobs WHERE ended_at < created_at + 100 AND release_at"), 0);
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
    struct stored_job second = submit(&ann, "d", 2), free_job = submit(&owner, "public", FIRST_LONG_MARK);
    ck_assert_int_lt(llabs(second.release_at - first.release_at - hold_of(first)), hold_of(first) / 10);
    usleep(500000);
    ck_assert(look_at(first.id).state == JOB_RUNNING && look_at(first.id).permille == -1);
    ck_assert(look_at(second.id).state == JOB_QUEUED && look_at(free_job.id).state == JOB_QUEUED);

    /* The promised slot comes before the free job, and moves up. */
    must(cancel(&ann, first.id));
    gate_await_arrival(2);
    ck_assert_int_lt(look_at(second.id).release_at, second.release_at - hold_of(first) / 2);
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

START_TEST(free_work_never_takes_a_promised_slot)
{
    start((struct jobs_settings){0});
    for (int mark = 1; mark <= 2; mark++) {
        submit(&owner, "public", mark); /* the worker, and then a spare one */
        gate_await_arrival(mark);
    }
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
    ck_assert_int_ge(look_as(&ann, slow.id).release_at, slow.release_at + 400);
    ck_assert_int_ge(look_as(&ann, behind.id).release_at, behind.release_at + 400);
    gate_open(1);
    await_end(slow.id, JOB_DONE);
    await_end(behind.id, JOB_DONE);
    ck_assert(stand_ins() == 0 && look_at(slow.id).overran && !look_as(&ann, slow.id).overran);
    gate_finish();
}
END_TEST

START_TEST(a_batch_under_release_seconds_is_spaced_out_and_all_real)
{
    start((struct jobs_settings){.workers = 2});
    declare("timed", WITH_BUDGET ", \"release_seconds\": 0.1");
    struct stored_job batch[6];
    for (size_t at = 0; at < COUNT_OF(batch); at++)
        batch[at] = submit(&owner, "timed", 1);
    ck_assert(hold_of(batch[0]) == 100 && hold_of(batch[1]) == 100);
    usleep(400000); /* past every release that was promised */
    gate_open(1);
    for (size_t at = 0; at < COUNT_OF(batch); at++) {
        ck_assert(at < 2 || batch[at].release_at >= batch[at - 2].release_at + 50);
        await_end(batch[at].id, JOB_DONE);
    }
    ck_assert(stand_ins() == 0 && gate_arrivals(1) == COUNT_OF(batch));
    gate_finish();
}
END_TEST

START_TEST(a_long_release_seconds_holds_up_no_other_dataset_and_no_free_job_takes_its_turn)
{
    start((struct jobs_settings){0});
    declare("timed", WITH_BUDGET ", \"release_seconds\": 1000");
    gate_open(1);
    gate_open(MARK_WITHOUT_PICKS);
    ck_assert_int_eq(hold_of(submit(&owner, "timed", MARK_WITHOUT_PICKS)), 1000000);
    struct stored_job first = submit(&owner, "timed", 1), second = submit(&owner, "timed", 1);
    ck_assert(hold_of(first) == 1000000 && hold_of(second) > 1900000);
    await_end(submit(&ann, "d", 1).id, JOB_DONE);
    ck_assert_int_eq(look_at(first.id).release_at, first.release_at);
    gate_finish();
}
END_TEST

START_TEST(one_tokens_batch_does_not_hold_up_anothers_short_job)
{
    start((struct jobs_settings){0});
    struct stored_job last = {0};
    for (int count = 0; count < 20; count++)
        last = submit(&ann, "d", 1);
    gate_open(2);
    struct stored_job passing = submit(&bob, "d", 2);
    ck_assert(hold_of(passing) < 300 && hold_of(last) > 3000);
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
    await_end(running.id, JOB_DONE);
    ck_assert_int_eq(look_as(&ann, running.id).state, JOB_RUNNING);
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
           free_work_never_takes_a_promised_slot, an_overrun_delays_real_answers_and_only_the_owner_is_told,
           a_batch_under_release_seconds_is_spaced_out_and_all_real,
           a_long_release_seconds_holds_up_no_other_dataset_and_no_free_job_takes_its_turn,
           one_tokens_batch_does_not_hold_up_anothers_short_job,
           an_analyst_sees_the_owners_job_run_for_a_slot_whatever_it_does, only_the_owner_sees_a_stand_in,
           a_job_that_would_pass_a_limit_is_refused_uncharged)
