#include "store/erasure.h"
#include "store/ground_sets.h"
#include "tests/unit/store/scratch.h"

#include <sqlite3.h>
#include <string.h>
#include <sys/stat.h>

static void fill(void)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 100);
    for (uint32_t count = 1; count <= 2; count++) {
        struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, NULL, &fault);
        scratch_feed_points(upload, 0, count);
        scratch_commit(upload);
        must(scratch_charge(&owner, &dataset, 10).id[0]);
    }
    bool created = false;
    must(store_put_ground_set(store, &owner, "g", 1, span_of("items"), &created, &fault));
}

static sqlite3 *open_directly(void)
{
    sqlite3 *database = NULL;
    ck_assert_int_eq(sqlite3_open(scratch_path(STORE_FILE).text, &database), SQLITE_OK);
    return database;
}

static const struct {
    const char *harm;
    const char *complaint;
} HARMS[] = {
    {"DROP TRIGGER ledger_is_never_cut", "trigger ledger_is_never_cut"},
    {"UPDATE ledger SET spent_epsilon = 10 WHERE sequence = 2", "does not add up"},
    {"UPDATE ledger SET budget_epsilon = 200 WHERE sequence = 2", "does not add up"},
    {"DELETE FROM ledger WHERE sequence = 1", "has a gap"},
    {"DELETE FROM ledger WHERE sequence = 2", "exactly one charge"},
    {"DELETE FROM ledger", "has no ledger"},
    {"UPDATE ledger SET payer_spent_epsilon = 0", "token's spending"},
    {"UPDATE tokens SET share_epsilon = 15, share_delta = 0", "passes its share"},
    {"UPDATE jobs SET epsilon = 11", "exactly one charge"},
    {"INSERT INTO ledger SELECT dataset, 3, 'refund', job, 1, 1, 0, -10, 0, 100, 0, 10, 0, 10, 0, '' FROM "
     "ledger "
     "WHERE sequence = 2",
     "refund that was not due"},
    {"DELETE FROM job_bodies", "stored body"},
    {"DELETE FROM tokens", "refers to one that is missing"},
    {"DELETE FROM blocks WHERE upload = 1", "block of agents"},
    {"UPDATE blocks SET bytes = zeroblob(length(bytes))", "block of agents"},
    {"DELETE FROM blocks WHERE upload = 1; DELETE FROM uploads WHERE id = 1", "upload is missing"},
    {"UPDATE ground_sets SET bytes = x'00'", "ground set: g"},
};

START_TEST(the_check_finds_each_kind_of_harm)
{
    for (size_t at = 0; at < COUNT_OF(HARMS); at++) {
        fill();
        sqlite3 *database = open_directly();
        sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
        ck_assert_int_eq(sqlite3_exec(database, HARMS[at].harm, NULL, NULL, NULL), SQLITE_OK);
        sqlite3_close(database);
        struct check_summary summary;
        must_fail(store_check(store, &summary, &fault), ERROR_STORAGE);
        ck_assert_msg(strstr(fault.detail, HARMS[at].complaint), "%s: %s", HARMS[at].harm, fault.detail);
        scratch_remove();
    }
}
END_TEST

START_TEST(a_backup_is_whole_private_and_replaces_nothing)
{
    fill();
    struct path path = scratch_path("copy/" STORE_FILE);
    must_fail(store_backup(store, path.text, &fault), ERROR_STORAGE);
    ck_assert_int_eq(mkdir(scratch_path("copy").text, 0700), 0);
    must(store_backup(store, path.text, &fault));
    must_fail(store_backup(store, path.text, &fault), ERROR_CONFLICT);
    struct stat status;
    ck_assert(stat(path.text, &status) == 0 && (status.st_mode & ACCESSPERMS) == 0600);

    struct store *restored = store_open(scratch_path("copy").text, STORE_SERVE, &fault);
    struct check_summary summary = {0};
    must(restored && store_check(restored, &summary, &fault));
    ck_assert(summary.datasets == 1 && summary.jobs == 2 && summary.ledger_entries == 2);
    store_close(restored);
    scratch_remove();
}
END_TEST

START_TEST(an_erasure_that_a_reader_holds_up_stays_owed)
{
    fill();
    sqlite3 *reader = open_directly();
    ck_assert_int_eq(sqlite3_exec(reader, "BEGIN; SELECT * FROM blocks", NULL, NULL, NULL), SQLITE_OK);
    must_fail(store_erase(store, &fault), ERROR_BUSY);
    ck_assert(store_owes_erasure(store));
    sqlite3_close(reader);
    must(store_erase(store, &fault) && !store_owes_erasure(store));
    scratch_remove();
}
END_TEST

TEST_SUITE("maintenance", the_check_finds_each_kind_of_harm, a_backup_is_whole_private_and_replaces_nothing,
           an_erasure_that_a_reader_holds_up_stays_owed)
