/* However a private job ends, what can be seen of it must not tell how. */
#include "tests/unit/jobs/gate.h"

#include <unistd.h>

static void start(struct jobs_settings settings)
{
    scratch_open();
    gate_start(settings);
    declare("private", WITH_BUDGET);
    declare("held", WITH_BUDGET ", \"release_seconds\": 0.8");
    declare("public", "\"public\": true");
}

START_TEST(the_time_limit_fails_a_public_job_and_gives_a_private_one_a_random_set)
{
    start((struct jobs_settings){.job_seconds = 0.05});
    struct stored_job open = submit(&owner, "public", 1);
    await_end(open.id, JOB_FAILED);
    ck_assert_int_eq(look_at(open.id).error, ERROR_TOO_MUCH_WORK);
    gate_spin(2);
    await_end(submit(&owner, "private", 2).id, JOB_DONE);
    ck_assert(stand_ins() == 1 && spent_on("private") == 1);
    gate_finish();
}
END_TEST

START_TEST(so_does_a_lasting_want_of_memory)
{
    start((struct jobs_settings){0});
    gate_fail(1, 1000);
    struct stored_job open = submit(&owner, "public", 1);
    await_end(open.id, JOB_FAILED);
    ck_assert_int_eq(look_at(open.id).error, ERROR_OUT_OF_MEMORY);
    await_end(submit(&owner, "private", 1).id, JOB_DONE);
    ck_assert_int_eq(stand_ins(), 1);
    gate_finish();
}
END_TEST

START_TEST(so_do_damaged_rows)
{
    start((struct jobs_settings){0});
    add_points("public", 3);
    add_points("private", 3);
    ck_assert_str_eq(scratch_execute("UPDATE blocks SET bytes = zeroblob(length(bytes))"), "");
    await_end(submit(&owner, "public", 1).id, JOB_FAILED);
    await_end(submit(&owner, "private", 1).id, JOB_DONE);
    ck_assert(stand_ins() == 1 && gate_arrivals(1) == 0);
    gate_stop();
    scratch_remove();
}
END_TEST

START_TEST(time_in_which_a_private_job_gets_no_processor_does_not_count)
{
    start((struct jobs_settings){.job_seconds = 0.3});
    struct stored_job job = submit(&owner, "private", 1);
    gate_await_arrival(1);
    usleep(450000);
    gate_open(1);
    await_end(job.id, JOB_DONE);
    ck_assert_int_eq(stand_ins(), 0);
    gate_finish();
}
END_TEST

START_TEST(a_passing_want_of_memory_costs_no_answer)
{
    start((struct jobs_settings){0});
    gate_fail(1, 2);
    await_end(submit(&owner, "private", 1).id, JOB_DONE);
    ck_assert(stand_ins() == 0 && spent_on("private") == 1);
    gate_finish();
}
END_TEST

START_TEST(a_private_job_that_pays_nothing_reads_nothing)
{
    start((struct jobs_settings){0});
    add_points("private", 3);
    submit(&owner, "private", MARK_WITHOUT_PICKS);
    gate_await_arrival(MARK_WITHOUT_PICKS);
    ck_assert(spent_on("private") == 0 && gate_agents_seen(MARK_WITHOUT_PICKS) == 0);
    gate_finish();
}
END_TEST

START_TEST(a_running_job_shows_progress_and_is_cancelled_without_a_refund)
{
    start((struct jobs_settings){0});
    struct stored_job job = submit(&owner, "private", 1);
    gate_await_arrival(1);
    ck_assert_int_eq(look_at(job.id).permille, 500);
    must(cancel(&owner, job.id));
    await_end(job.id, JOB_CANCELLED);
    gate_open(2);
    job = submit(&owner, "private", 2);
    await_end(job.id, JOB_DONE);
    must_fail(cancel(&owner, job.id), ERROR_CONFLICT);
    ck_assert_int_eq(spent_on("private"), 2);
    gate_finish();
}
END_TEST

/* One is quick, one fails, and one is slow. */
START_TEST(held_jobs_look_alike_until_their_release_and_after_it)
{
    start((struct jobs_settings){.workers = 3, .max_queued = 3});
    gate_open(1);
    gate_fail(2, 1000);
    struct stored_job held[3];
    for (int at = 0; at < (int)COUNT_OF(held); at++) {
        held[at] = submit(&owner, "held", 1 + at);
        ck_assert_int_eq(held[at].release_at, held[at].created_at + 800);
    }
    for (int mark = 1; mark <= 3; mark++)
        gate_await_arrival(mark);
    for (size_t at = 0; at < COUNT_OF(held); at++) {
        struct stored_job seen = look_at(held[at].id);
        ck_assert(seen.permille == -1 && (seen.state == JOB_RUNNING || store_now() >= seen.release_at));
    }
    struct jobs_figures figures = jobs_figures(jobs);
    bool queue_is_full = !submit(&owner, "public", 1).id[0];
    ck_assert((figures.running == 3 && figures.queued == 0 && queue_is_full) ||
              store_now() >= held[0].release_at);

    gate_open(3);
    for (size_t at = 0; at < COUNT_OF(held); at++)
        await_end(held[at].id, JOB_DONE);
    ck_assert_int_eq(scratch_number("SELECT count(*) FROM jobs WHERE ended_at < release_at"), 0);
    ck_assert_int_eq(stand_ins(), 1);
    gate_finish();
}
END_TEST

TEST_SUITE("endings", the_time_limit_fails_a_public_job_and_gives_a_private_one_a_random_set,
           time_in_which_a_private_job_gets_no_processor_does_not_count, so_does_a_lasting_want_of_memory,
           so_do_damaged_rows, a_passing_want_of_memory_costs_no_answer,
           a_private_job_that_pays_nothing_reads_nothing,
           a_running_job_shows_progress_and_is_cancelled_without_a_refund,
           held_jobs_look_alike_until_their_release_and_after_it)
