#include "store/erasure.h"
#include "store/rows.h"
#include "tests/unit/store/scratch.h"

#include <stdlib.h>
#include <string.h>

enum {
    UPLOADS = 150,
    MOST_ROWS = 250,
    PEOPLE = UPLOADS * MOST_ROWS
};

/* A person's one coordinate is this and their number, so that a search of the files can tell who is there. */
#define MARKER UINT64_C(0x4044abcdef000000)

static uint32_t draw(uint32_t below)
{
    static unsigned seed = 7;
    return (uint32_t)rand_r(&seed) % below;
}

static struct span id_of(const uint32_t *person)
{
    return (struct span){(const char *)person, sizeof *person};
}

static void upload_people(const struct stored_dataset *dataset, uint32_t first, uint32_t count)
{
    struct upload *upload = upload_begin(store, dataset, UPLOAD_STREAMED, NULL, &fault);
    struct row_sink sink = upload_sink(upload);
    for (uint32_t person = first; person < first + count; person++) {
        union {
            uint64_t bits;
            double number;
        } place = {MARKER | person};
        struct agent_row row = {id_of(&person), .numbers = &place.number, .number_count = 1};
        REQUIRE(sink.accept(sink.context, &row, &fault), "%s", fault.detail);
    }
    scratch_commit(upload);
}

static uint64_t remove_person(const struct stored_dataset *dataset, uint32_t person)
{
    struct erasure erasure = {.found = &(bool){false}};
    ck_assert_uint_eq(id_table_add(&erasure.agents, id_hash_of(dataset->key, id_of(&person))), 0);
    must(store_remove_agents(store, &owner, dataset, &erasure, &fault));
    id_table_release(&erasure.agents);
    return erasure.rows;
}

static void note_person(bool *present, const void *number)
{
    uint64_t bits = 0;
    memcpy(&bits, number, sizeof bits);
    if ((bits ^ MARKER) < PEOPLE)
        present[bits ^ MARKER] = true;
}

static bool note_people(void *present, const struct block_place *place, const struct block *block,
                        struct fault *unused)
{
    (void)place, (void)unused;
    for (uint32_t at = 0; at < block->number_count; at++)
        note_person(present, &block->numbers[at]);
    return true;
}

static void expect_read(const struct stored_dataset *dataset, const bool *expected)
{
    bool present[PEOPLE] = {0};
    must(store_read_rows(store, (struct row_selection){.range = {dataset->id, UPLOADS}}, note_people, present,
                         &fault));
    ck_assert(memcmp(present, expected, sizeof present) == 0);
    scratch_check();
}

static uint32_t strangers_on_disk(const bool *expected)
{
    bool present[PEOPLE] = {0};
    const char *const names[] = {STORE_FILE, STORE_FILE "-wal"};
    for (size_t file = 0; file < COUNT_OF(names); file++) {
        AUTO(buffer_release) struct buffer contents = scratch_read(names[file]);
        for (size_t at = 0; at + sizeof(double) <= contents.length; at++)
            note_person(present, contents.bytes + at);
    }
    uint32_t strangers = 0;
    for (uint32_t person = 0; person < PEOPLE; person++)
        strangers += present[person] && !expected[person];
    return strangers;
}

/* Small blocks that come and go make SQLite move rows between pages. Without the blocks' spacer, this history
 * leaves copies behind. */
START_TEST(no_history_of_removals_leaves_a_copy)
{
    static bool kept[PEOPLE];
    static const uint32_t SIZES[] = {2, 5, 10, 20, 40, 70, 130, MOST_ROWS};
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 1);
    for (uint32_t upload = 0; upload < UPLOADS; upload++) {
        uint32_t size = SIZES[draw(COUNT_OF(SIZES))];
        upload_people(&dataset, upload * MOST_ROWS, size);
        memset(kept + (size_t)upload * MOST_ROWS, true, size);
    }
    for (uint32_t step = 1; step <= 2 * UPLOADS; step++) {
        uint32_t upload = draw(UPLOADS), person = upload * MOST_ROWS + draw(10);
        if (draw(5) == 0) {
            ck_assert_uint_eq(remove_person(&dataset, person), kept[person]);
            kept[person] = false;
        } else if (store_remove_upload(store, &owner, dataset.id, upload + 1, &fault)) {
            memset(kept + (size_t)upload * MOST_ROWS, false, MOST_ROWS);
        }
        must(store_erase(store, &fault));
        if (step % 50 == 0)
            ck_assert_uint_eq(strangers_on_disk(kept), 0);
    }
    expect_read(&dataset, kept);
    scratch_remove();
}
END_TEST

START_TEST(the_commit_decides_it_and_the_next_start_finishes_it)
{
    static bool kept[PEOPLE] = {[0] = true, [3] = true};
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 1);
    upload_people(&dataset, 0, 4);
    upload_people(&dataset, 2, 1);
    upload_people(&dataset, 4, 2);
    ck_assert_uint_eq(remove_person(&dataset, 1), 1);
    ck_assert_uint_eq(remove_person(&dataset, 2), 2); /* beside marks that are not yet swept */
    must(store_remove_upload(store, &owner, dataset.id, 3, &fault));
    expect_read(&dataset, kept);
    ck_assert_uint_ge(strangers_on_disk(kept), 3);

    scratch_reopen();
    expect_read(&dataset, kept);
    ck_assert_uint_eq(strangers_on_disk(kept), 0);
    ck_assert_int_eq(scratch_number("SELECT count(*) FROM erased_rows"), 0);
    scratch_remove();
}
END_TEST

static void expect_reading(const struct stored_dataset *dataset, const char *expected)
{
    char *reading = NULL;
    must(store_read_reading(store, dataset->id, &reading, &fault));
    ck_assert_pstr_eq(reading, expected);
    free(reading);
}

START_TEST(a_reading_goes_with_its_upload)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 1);
    const char *const readings[] = {"first", "second", NULL};
    for (uint32_t at = 0; readings[at]; at++) {
        struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, NULL, &fault);
        scratch_feed_points(upload, at, 1);
        must(upload_keep_reading(upload, readings[at], &fault));
        expect_reading(&dataset, at ? "first" : NULL);
        scratch_commit(upload);
    }
    for (int64_t number = 1; number <= 2; number++) {
        must(store_remove_upload(store, &owner, dataset.id, number, &fault));
        expect_reading(&dataset, readings[number]);
    }
    scratch_remove();
}
END_TEST

TEST_SUITE("erasure", no_history_of_removals_leaves_a_copy,
           the_commit_decides_it_and_the_next_start_finishes_it, a_reading_goes_with_its_upload)
