/* Erasure beside jobs that are queued, running and held. The gate shows how many agents each run was given.
 */
#include "data/removal.h"
#include "store/rows.h"
#include "tests/unit/jobs/gate.h"

#include <stdatomic.h>
#include <unistd.h>

enum {
    RUNNING = 1,
    QUEUED,
    ELSEWHERE,
    HELD
};

static void start_with_riders(const char *declaration)
{
    scratch_open();
    gate_start((struct jobs_settings){.workers = 2});
    declare("d", declaration);
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    must(store_read_dataset(store, NULL, "d", &dataset, &fault));
    struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, NULL, &fault);
    struct row_sink sink = upload_sink(upload);
    for (const char *id = "abc"; *id; id++)
        must(sink.accept(sink.context,
                         &(struct agent_row){{id, 1}, .numbers = (double[]){1, 2}, .number_count = 2},
                         &fault));
    scratch_commit(upload);
}

static atomic_bool erased;

static void *erase_one(void *unused)
{
    struct fault own;
    json_auto_t *answer = removal_of_agents(catalogue, &owner, "d", span_of("{\"agents\": [\"b\"]}"), &own);
    erased = json_integer_value(json_object_get(answer, "rows")) == 1;
    return unused;
}

START_TEST(a_running_job_begins_again_and_a_queued_one_never_sees_them)
{
    start_with_riders(WITH_BUDGET);
    declare("other", WITH_BUDGET);
    struct stored_job running = submit(&owner, "d", RUNNING);
    gate_await_arrival(RUNNING);
    struct stored_job elsewhere = submit(&owner, "other", ELSEWHERE);
    gate_await_arrival(ELSEWHERE); /* on the other worker, so that the next job must wait */
    struct stored_job queued = submit(&owner, "d", QUEUED);
    ck_assert_uint_eq(gate_agents_seen(RUNNING), 3);

    erase_one(NULL);
    ck_assert(erased && look_at(running.id).state == JOB_RUNNING && look_at(queued.id).state == JOB_QUEUED);
    ck_assert_int_eq(gate_arrival(2), RUNNING);
    ck_assert_uint_eq(gate_agents_seen(RUNNING), 2);

    gate_open(RUNNING);
    gate_open(QUEUED);
    gate_open(ELSEWHERE);
    await_end(running.id, JOB_DONE);
    await_end(queued.id, JOB_DONE);
    await_end(elsewhere.id, JOB_DONE);
    ck_assert_uint_eq(gate_agents_seen(QUEUED), 2);
    ck_assert(gate_arrivals(ELSEWHERE) == 1 && spent_on("d") == 2 && stand_ins() == 0);
    gate_finish();
}
END_TEST

START_TEST(a_held_job_is_left_alone_and_the_erasure_waits_for_it)
{
    start_with_riders(WITH_BUDGET ", \"release_seconds\": 3");
    struct caller analyst = scratch_analyst("ann", "d");
    struct stored_job held = submit(&analyst, "d", HELD);
    gate_await_arrival(HELD);

    pthread_t eraser;
    ck_assert_int_eq(pthread_create(&eraser, NULL, erase_one, NULL), 0);
    for (struct row_extent extent = {0}; extent.rows != 2; usleep(1000))
        must(store_measure_selection(store, (struct row_selection){.range = {held.dataset_id, 1}}, &extent,
                                     &fault));
    usleep(200000);
    ck_assert(!erased);
    gate_open(HELD);
    pthread_join(eraser, NULL);
    ck_assert(erased && look_as(&analyst, held.id).release_at == held.release_at);
    await_end(held.id, JOB_DONE);
    ck_assert(gate_arrivals(HELD) == 1 && stand_ins() == 0);
    gate_finish();
}
END_TEST

TEST_SUITE("removal", a_running_job_begins_again_and_a_queued_one_never_sees_them,
           a_held_job_is_left_alone_and_the_erasure_waits_for_it)
