#include "store/erasure.h"
#include "store/rows.h"
#include "tests/unit/store/scratch.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MANY = 200000 /* points that fill three blocks */
};

static struct upload *begin(const struct stored_dataset *dataset, enum upload_mode mode, const char *batch)
{
    struct upload *upload = upload_begin(store, dataset, mode, batch, &fault);
    must(upload);
    return upload;
}

static struct upload *with_points(const struct stored_dataset *dataset, const char *batch, uint32_t first,
                                  uint32_t count)
{
    struct upload *upload = begin(dataset, UPLOAD_STREAMED, batch);
    scratch_feed_points(upload, first, count);
    return upload;
}

static bool count_rows(void *rows, const struct block_place *place, const struct block *block,
                       struct fault *unused)
{
    (void)place, (void)unused;
    *(uint64_t *)rows += block->rows;
    return true;
}

static uint64_t rows_of(const struct stored_dataset *dataset, int64_t uploads)
{
    struct row_range range = {dataset->id, uploads};
    struct row_extent extent;
    uint64_t rows = 0;
    must(store_measure_selection(store, (struct row_selection){.range = range}, &extent, &fault) &&
         store_read_rows(store, (struct row_selection){.range = range}, count_rows, &rows, &fault));
    ck_assert_uint_eq(rows, extent.rows);
    return rows;
}

START_TEST(uploads_count_in_the_order_of_their_commits_and_hold_up_nothing)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    struct upload *slow = with_points(&dataset, NULL, 0, MANY);
    ck_assert_int_ge(scratch_number("SELECT count(*) FROM blocks"), 3);
    ck_assert(!scratch_commit(with_points(&dataset, NULL, 0, 7)));
    ck_assert_int_eq(scratch_charge(&owner, &dataset, 1).uploads, 1);
    upload_free(with_points(&dataset, NULL, 1, MANY)); /* its sweep must spare the slow one */
    ck_assert_uint_eq(rows_of(&dataset, 5), 7);

    ck_assert(!scratch_commit(slow));
    ck_assert_uint_eq(rows_of(&dataset, 1), 7);
    ck_assert_uint_eq(rows_of(&dataset, 2), 7 + MANY);
    ck_assert_int_eq(scratch_number("SELECT count(*) FROM uploads"), 2);
    scratch_check();
    scratch_remove();
}
END_TEST

START_TEST(a_crash_s_leavings_are_swept_at_the_next_start)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    store_close(store);
    store = NULL;
    pid_t child = fork();
    if (child == 0) {
        scratch_reopen();
        with_points(&dataset, NULL, 0, MANY);
        _exit(0);
    }
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    const double latitude = 40.123456789;
    ck_assert(scratch_holds(&latitude, sizeof latitude));
    scratch_reopen();
    ck_assert(!scratch_holds(&latitude, sizeof latitude));
    ck_assert_int_eq(scratch_number("SELECT count(*) FROM uploads"), 0);
    scratch_remove();
}
END_TEST

START_TEST(the_same_rows_are_a_duplicate_unless_the_batch_is_new)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    ck_assert(!scratch_commit(with_points(&dataset, "may", 0, MANY)));
    struct upload *reordered = with_points(&dataset, NULL, 5, MANY - 5);
    scratch_feed_points(reordered, 0, 5);
    ck_assert(scratch_commit(reordered));
    ck_assert(scratch_commit(with_points(&dataset, "may", 0, MANY)));
    ck_assert(!scratch_commit(with_points(&dataset, "june", 0, MANY)));
    ck_assert(!scratch_commit(with_points(&dataset, "june", 0, 1)));

    struct upload *twice = with_points(&dataset, NULL, 0, 1);
    scratch_feed_points(twice, 0, 1);
    ck_assert(!scratch_commit(twice));
    for (uint32_t first = 0; first < 2; first++) {
        struct upload *dry = begin(&dataset, UPLOAD_DRY_RUN, NULL);
        scratch_feed_points(dry, first, MANY);
        ck_assert(scratch_commit(dry) == (first == 0));
    }
    ck_assert_int_eq(scratch_number("SELECT count(*) FROM uploads"), 4);
    scratch_remove();
}
END_TEST

static bool row_is_duplicate(const struct stored_dataset *dataset, const char *agent, const char *letters,
                             const double *numbers, size_t number_count)
{
    const struct span items[] = {{letters, 1}, {letters + 1, 1}};
    struct upload *upload = begin(dataset, UPLOAD_STREAMED, NULL);
    struct row_sink sink = upload_sink(upload);
    must(sink.accept(sink.context,
                     &(struct agent_row){span_of(agent), items, 2, numbers, .number_count = number_count},
                     &fault));
    return scratch_commit(upload);
}

START_TEST(the_order_of_items_counts_only_where_it_has_a_meaning)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    ck_assert(!row_is_duplicate(&dataset, "", "ab", NULL, 0));
    ck_assert(row_is_duplicate(&dataset, "", "ba", NULL, 0));
    AUTO(stored_dataset_release) struct stored_dataset named = scratch_dataset("named", 10);
    ck_assert(!row_is_duplicate(&named, "marked-agent", "ab", NULL, 0));
    ck_assert(row_is_duplicate(&named, "marked-agent", "ba", NULL, 0));
    ck_assert(!row_is_duplicate(&named, "other", "ab", NULL, 0));
    ck_assert(!scratch_holds("marked-agent", strlen("marked-agent")));

    ck_assert(!row_is_duplicate(&dataset, "", "ab", (double[]){0, 2}, 2));
    ck_assert(row_is_duplicate(&dataset, "", "ba", (double[]){2, -0.0}, 2));
    ck_assert(!row_is_duplicate(&dataset, "", "ba", (double[]){0, 2}, 2));

    const double table[] = {0, 0.5, 0.7, 1};
    ck_assert(!row_is_duplicate(&dataset, "", "ab", table, 4));
    ck_assert(!row_is_duplicate(&dataset, "", "ba", table, 4));
    scratch_remove();
}
END_TEST

START_TEST(deleting_erases_rows_and_key_and_ends_uploads_under_way)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    scratch_commit(with_points(&dataset, NULL, 0, MANY));
    scratch_commit(with_points(&dataset, NULL, 0, 1));
    struct upload *late = with_points(&dataset, NULL, 1, MANY);
    const double latitude = 40.123456789;
    ck_assert(scratch_holds(&latitude, sizeof latitude) && scratch_holds(dataset.key, sizeof dataset.key));

    AUTO(job_list_release) struct job_list cancelled = {0};
    must(store_delete_dataset(store, &owner, &dataset, &cancelled, &fault) && store_erase(store, &fault));
    ck_assert(!scratch_holds(&latitude, sizeof latitude) && !scratch_holds(dataset.key, sizeof dataset.key));

    AUTO(stored_dataset_release) struct stored_dataset successor = scratch_dataset("d", 10);
    bool duplicate = false;
    must_fail(upload_commit(late, &owner, &duplicate, &fault), ERROR_NOT_FOUND);
    upload_free(late);
    ck_assert_uint_eq(rows_of(&successor, 5), 0);
    scratch_remove();
}
END_TEST

TEST_SUITE("upload", uploads_count_in_the_order_of_their_commits_and_hold_up_nothing,
           a_crash_s_leavings_are_swept_at_the_next_start,
           the_same_rows_are_a_duplicate_unless_the_batch_is_new,
           the_order_of_items_counts_only_where_it_has_a_meaning,
           deleting_erases_rows_and_key_and_ends_uploads_under_way)
