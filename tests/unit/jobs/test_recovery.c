#include "tests/unit/jobs/gate.h"

#include <sys/wait.h>
#include <unistd.h>

/* Leaves a job of mark 1 queued or running, on 5 rows, with 9 more uploaded after it. */
static struct stored_job leave_a_job(const char *declaration)
{
    scratch_open();
    gate_start((struct jobs_settings){0});
    declare("d", declaration);
    add_points("d", 5);
    struct stored_job job = submit(&owner, "d", 1);
    add_points("d", 9);
    gate_stop();
    return job;
}

/* Another process takes the job up, and dies in the middle of it. */
static void crash(int times)
{
    store_close(store);
    store = NULL;
    for (int time = 0; time < times; time++) {
        pid_t child = fork();
        if (child == 0) {
            int before = gate_arrivals(1);
            scratch_reopen();
            gate_start((struct jobs_settings){0});
            for (int waited = 0; gate_arrivals(1) == before && waited < 30000; waited++)
                usleep(1000);
            _exit(gate_arrivals(1) == before);
        }
        int status = -1;
        ck_assert(waitpid(child, &status, 0) == child && status == 0);
    }
    scratch_reopen();
}

static void expect_ending(const char *id, enum job_state state, int64_t random_answers)
{
    gate_open(1);
    gate_start((struct jobs_settings){0});
    await_end(id, state);
    ck_assert_int_eq(stand_ins(), random_answers);
    ck_assert_int_eq(spent_on("d"), 1);
    gate_finish();
}

START_TEST(a_job_outlives_two_crashes_on_its_own_rows_at_no_new_charge)
{
    struct stored_job job = leave_a_job(WITH_BUDGET);
    crash(2);
    expect_ending(job.id, JOB_DONE, 0);
    ck_assert_uint_eq(gate_agents_seen(1), 5);
}
END_TEST

START_TEST(after_the_third_a_public_job_has_failed)
{
    struct stored_job job = leave_a_job("\"public\": true");
    crash(3);
    gate_start((struct jobs_settings){0});
    await_end(job.id, JOB_FAILED);
    gate_finish();
}
END_TEST

START_TEST(but_a_private_one_gives_its_stand_in)
{
    struct stored_job job = leave_a_job(WITH_BUDGET);
    crash(3);
    expect_ending(job.id, JOB_DONE, 1);
}
END_TEST

/* Two crashes cost it nothing, and a third its answer. Either way it is held again, and ends done. */
START_TEST(so_does_an_analysts)
{
    for (int crashes = 2; crashes <= 3; crashes++) {
        scratch_open();
        gate_start((struct jobs_settings){.slowness = 1000});
        declare("d", WITH_BUDGET);
        struct caller analyst = scratch_analyst("ann", "d");
        gate_close(1);
        struct stored_job job = submit(&analyst, "d", 1);
        gate_stop();
        crash(crashes);
        ck_assert_str_eq(scratch_execute("UPDATE jobs SET release_at = created_at"), "");
        int64_t restart = store_now();
        gate_open(1);
        gate_start((struct jobs_settings){0});
        await_end(job.id, JOB_DONE);
        ck_assert(stand_ins() == (crashes == 3) && spent_on("d") == 1);
        ck_assert(crashes == 3 || scratch_number("SELECT ended_at FROM jobs") >= restart + 200);
        gate_finish();
    }
}
END_TEST

START_TEST(and_one_under_release_seconds)
{
    struct stored_job job = leave_a_job(WITH_BUDGET ", \"release_seconds\": 1000");
    crash(3);
    ck_assert_str_eq(scratch_execute("UPDATE jobs SET release_at = created_at"), "");
    expect_ending(job.id, JOB_DONE, 1);
}
END_TEST

START_TEST(a_clean_stop_is_not_a_try)
{
    struct stored_job job = leave_a_job(WITH_BUDGET);
    for (int stops = 0, before = gate_arrivals(1); stops < 4; stops++) {
        gate_start((struct jobs_settings){0});
        ck_assert_int_eq(gate_arrival(before + stops), 1);
        gate_stop();
    }
    expect_ending(job.id, JOB_DONE, 0);
}
END_TEST

START_TEST(a_release_outlives_a_restart)
{
    struct stored_job job = leave_a_job(WITH_BUDGET ", \"release_seconds\": 1000");
    gate_start((struct jobs_settings){0});
    ck_assert_int_eq(look_at(job.id).release_at, job.release_at);
    gate_finish();
}
END_TEST

START_TEST(a_job_never_runs_at_more_than_it_paid)
{
    struct stored_job job = leave_a_job(WITH_BUDGET);
    crash(1);
    ck_assert_str_eq(
        scratch_execute("UPDATE job_bodies SET body = replace(body, 'epsilon\": 1', 'epsilon\": 2')"), "");
    expect_ending(job.id, JOB_FAILED, 0);
}
END_TEST

START_TEST(a_job_that_fails_before_it_could_start_is_refunded)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", EPSILON_ONE);
    struct stored_job unreadable = scratch_charge(&owner, &dataset, EPSILON_ONE);
    ck_assert_int_eq(spent_on("d"), 1);
    gate_start((struct jobs_settings){0});
    await_end(unreadable.id, JOB_FAILED);
    ck_assert(spent_on("d") == 0 && amount_is_zero(look_at(unreadable.id).charged));
    gate_finish();
}
END_TEST

TEST_SUITE("recovery", a_job_outlives_two_crashes_on_its_own_rows_at_no_new_charge,
           after_the_third_a_public_job_has_failed, but_a_private_one_gives_its_stand_in, so_does_an_analysts,
           and_one_under_release_seconds, a_clean_stop_is_not_a_try, a_release_outlives_a_restart,
           a_job_never_runs_at_more_than_it_paid, a_job_that_fails_before_it_could_start_is_refunded)
