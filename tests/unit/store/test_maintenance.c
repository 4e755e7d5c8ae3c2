#include "store/erasure.h"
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

/* One job has paid 10 in the period b, and another 10 in both a and b. */
static void fill_periods(void)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_periods("d", 100, "a,b");
    must(scratch_charge_in(&owner, &dataset, 10, "b").id[0] &&
         scratch_charge_in(&owner, &dataset, 10, "a,b").id[0]);
}

struct harm {
    const char *harm;
    const char *complaint;
};

static const struct harm HARMS[] = {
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
    {"UPDATE uploads SET people = 7", "upload 1 of the dataset d"},
    {"UPDATE uploads SET digest = zeroblob(16) WHERE id = 2", "upload 2 of the dataset d"},
    {"INSERT INTO erased_rows VALUES (2, x'01')", "upload 2 of the dataset d"},
    {"INSERT INTO erased_rows VALUES (2, x'0000')", "upload 2 of the dataset d"},
    {"INSERT INTO erased_rows VALUES (9, x'01')", "refers to one that is missing"},
    {"UPDATE uploads SET period = 'a'", "period is missing, or does not suit"},
    {"UPDATE ground_sets SET bytes = x'00'", "ground set: g"},
};

static const struct harm HARMS_TO_PERIODS[] = {
    {"UPDATE ledger SET spent_epsilon = 10 WHERE sequence = 3", "does not add up"},
    {"UPDATE ledger SET payer_spent_epsilon = 10 WHERE sequence = 3", "token's spending"},
    {"DELETE FROM ledger WHERE sequence = 3", "exactly one charge"},
    {"UPDATE jobs SET periods = 'a' WHERE periods = 'b'", "exactly one charge"},
    {"INSERT INTO ledger VALUES ('d', 4, 'budget', NULL, 1, NULL, 0, 0, 0, 19, 0, 0, 0, 0, 0, '')",
     "More than the budget"},
    {"UPDATE jobs SET state = 'cancelled', ended_at = 1 WHERE number = 2; INSERT INTO ledger "
     "SELECT dataset, 4, 'refund', job, 1, 1, 0, -10, 0, 100, 0, 0, 0, 0, 0, 'a' FROM ledger WHERE sequence "
     "= 2",
     "refund that was not due"},
    {"UPDATE datasets SET per_period = 0", "periods do not suit"},
    {"DELETE FROM periods WHERE name = 'a'", "period is missing"},
};

static void expect_found(void (*prepare)(void), struct harm harm)
{
    prepare();
    sqlite3 *database = open_directly();
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    ck_assert_int_eq(sqlite3_exec(database, harm.harm, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(database);
    AUTO(buffer_release) struct buffer summary = {0};
    must_fail(store_check(store, &summary, &fault), ERROR_STORAGE);
    ck_assert_msg(strstr(fault.detail, harm.complaint), "%s: %s", harm.harm, fault.detail);
    scratch_remove();
}

START_TEST(the_check_finds_each_kind_of_harm)
{
    for (size_t at = 0; at < COUNT_OF(HARMS); at++)
        expect_found(fill, HARMS[at]);
    for (size_t at = 0; at < COUNT_OF(HARMS_TO_PERIODS); at++)
        expect_found(fill_periods, HARMS_TO_PERIODS[at]);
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
    AUTO(buffer_release) struct buffer summary = {0};
    must(restored && store_check(restored, &summary, &fault));
    ck_assert(strstr(summary.bytes, "datasets: 1\njobs: 2\nledger entries: 2\n"));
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
