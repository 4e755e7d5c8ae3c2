/* The queue of jobs that are not held. */
#include "tests/unit/jobs/gate.h"

#define UNHELD WITH_BUDGET ", \"release_seconds\": 0"

/* Starts with the only worker taken by a long job of the owner's. */
static struct stored_job start_occupied(unsigned max_queued)
{
    scratch_open();
    gate_start((struct jobs_settings){.max_queued = max_queued, .slowness = 10});
    declare("d", UNHELD);
    struct stored_job job = submit(&owner, "d", FIRST_LONG_MARK);
    gate_await_arrival(FIRST_LONG_MARK);
    return job;
}

/* Two more tokens take the spare places that long jobs can have. */
static void fill_spare_places(void)
{
    for (int mark = MARKS - 2; mark < MARKS; mark++) {
        struct caller caller = scratch_analyst(mark % 2 ? "cy" : "di", "d");
        submit(&caller, "d", mark);
        gate_await_arrival(mark);
    }
}

START_TEST(tokens_take_turns)
{
    struct stored_job running = start_occupied(0);
    fill_spare_places();
    const struct caller callers[] = {scratch_analyst("ann", "d"), scratch_analyst("bob", "d")};
    const int authors[] = {0, 0, 0, 1, 1};
    const int expected[] = {0, 3, 1, 4, 2};
    struct stored_job queued[COUNT_OF(authors)];
    for (int at = 0; at < (int)COUNT_OF(authors); at++)
        queued[at] = submit(&callers[authors[at]], "d", FIRST_LONG_MARK + 1 + at);
    for (int nth = 0; nth < (int)COUNT_OF(expected); nth++) {
        must(cancel(&owner, running.id));
        ck_assert_int_eq(gate_arrival(3 + nth), FIRST_LONG_MARK + 1 + expected[nth]);
        running = queued[expected[nth]];
    }
    gate_finish();
}
END_TEST

START_TEST(a_short_job_passes_long_ones_that_fill_the_workers)
{
    start_occupied(0);
    fill_spare_places();
    struct stored_job waiting = submit(&owner, "d", FIRST_LONG_MARK + 1);
    gate_open(1);
    await_end(submit(&owner, "d", 1).id, JOB_DONE);
    ck_assert_int_eq(look_at(waiting.id).state, JOB_QUEUED);
    gate_finish();
}
END_TEST

START_TEST(one_token_cannot_take_every_spare_worker)
{
    start_occupied(0);
    struct caller analyst = scratch_analyst("ann", "d");
    submit(&analyst, "d", 1);
    struct stored_job second = submit(&analyst, "d", 2);
    gate_open(2);
    gate_open(3);
    await_end(submit(&owner, "d", 3).id, JOB_DONE);
    ck_assert_int_eq(gate_arrivals(2), 0);
    gate_open(1);
    await_end(second.id, JOB_DONE);
    gate_finish();
}
END_TEST

START_TEST(the_queue_is_bounded_and_keeps_room_for_others)
{
    start_occupied(4);
    fill_spare_places();
    struct caller ann = scratch_analyst("ann", "d");
    struct caller bob = scratch_analyst("bob", "d");
    struct stored_job first = submit(&ann, "d", FIRST_LONG_MARK);
    must(submit(&ann, "d", FIRST_LONG_MARK).id[0]);
    must_fail(submit(&ann, "d", 1).id[0], ERROR_RATE_LIMITED);
    must(submit(&bob, "d", FIRST_LONG_MARK).id[0] && submit(&owner, "d", FIRST_LONG_MARK).id[0]);
    must_fail(submit(&owner, "d", 1).id[0], ERROR_BUSY);
    ck_assert_int_eq(spent_on("d"), 7);
    struct jobs_figures figures = jobs_figures(jobs);
    ck_assert(figures.queued == 4 && figures.running == 3 && figures.accepted == 7);

    must_fail(cancel(&bob, first.id), ERROR_FORBIDDEN);
    must(cancel(&ann, first.id));
    await_end(first.id, JOB_CANCELLED);
    ck_assert_int_eq(spent_on("d"), 6);
    must(submit(&owner, "d", FIRST_LONG_MARK).id[0]);
    gate_finish();
}
END_TEST

START_TEST(a_job_runs_on_the_rows_that_it_was_accepted_for)
{
    struct stored_job running = start_occupied(0);
    for (int mark = 1; mark <= 3; mark++) {
        gate_open(mark);
        add_points("d", (uint32_t)mark);
        submit(&owner, "d", mark);
    }
    add_points("d", 100);
    must(cancel(&owner, running.id));
    for (int mark = 1; mark <= 3; mark++) {
        gate_await_arrival(mark);
        ck_assert_uint_eq(gate_agents_seen(mark), (unsigned)(mark * (mark + 1) / 2));
    }
    gate_finish();
}
END_TEST

START_TEST(deleting_a_dataset_cancels_its_jobs_and_refunds_the_queued)
{
    struct stored_job running = start_occupied(0);
    struct stored_job queued = submit(&owner, "d", FIRST_LONG_MARK + 1);
    must(catalogue_delete(catalogue, &owner, "d", &fault));
    await_end(running.id, JOB_CANCELLED);
    await_end(queued.id, JOB_CANCELLED);
    declare("d", UNHELD);
    ck_assert_int_eq(spent_on("d"), 1);
    submit(&owner, "d", FIRST_LONG_MARK + 2);
    ck_assert_int_eq(gate_arrival(1), FIRST_LONG_MARK + 2);
    gate_finish();
}
END_TEST

START_TEST(too_much_work_is_refused_uncharged)
{
    scratch_open();
    gate_start((struct jobs_settings){.max_work = 1e5});
    declare("d", WITH_BUDGET);
    must_fail(submit(&owner, "d", FIRST_LONG_MARK).id[0], ERROR_TOO_MUCH_WORK);
    must(submit(&owner, "d", 1).id[0]);
    ck_assert_int_eq(spent_on("d"), 1);
    gate_finish();
}
END_TEST

START_TEST(an_evaluation_that_still_waits_can_be_abandoned)
{
    start_occupied(0);
    declare("open", "\"public\": true");
    submit(&owner, "d", 1); /* takes the owner's spare worker */
    gate_await_arrival(1);
    const char *body = "{\"dataset\": \"open\", \"ground_set\": [{\"id\": \"a\", \"lat\": 0, \"lon\": 0}], "
                       "\"objective\": {\"type\": \"radius\", \"radius\": 1}, \"selected\": [\"a\"]}";
    struct ticket *evaluation = jobs_evaluate(jobs, &owner, PURPOSE_EVALUATION, span_of(body), &fault);
    must(evaluation);
    must_fail(jobs_answer_of(jobs, evaluation, &fault), ERROR_BUSY);
    ck_assert_str_ne(fault.awaited, "");
    jobs_abandon(jobs, evaluation);
    gate_finish();
}
END_TEST

TEST_SUITE("queue", tokens_take_turns, a_short_job_passes_long_ones_that_fill_the_workers,
           one_token_cannot_take_every_spare_worker, the_queue_is_bounded_and_keeps_room_for_others,
           a_job_runs_on_the_rows_that_it_was_accepted_for,
           deleting_a_dataset_cancels_its_jobs_and_refunds_the_queued, too_much_work_is_refused_uncharged,
           an_evaluation_that_still_waits_can_be_abandoned)
