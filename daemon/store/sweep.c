/* The second step of erasure.h. It goes in short transactions, with a pause after each, so that jobs can
 * commit in between. */
#include "store/erasure.h"

#include "store/internal.h"

#include <unistd.h>

enum {
    BYTES_AT_ONCE = 2 << 20,
    ROW_BYTES = 16384, /* what removing a row counts as */
    PAUSE_MICROSECONDS = 200,
    TRUNCATE_WAIT_MILLISECONDS = 25,
    PATIENT_TRIES = 100,
    HASTY_TRIES = 10
};

/* The first upload from this id on that has something to overwrite, or 0. */
static int64_t find_abandoned(struct transaction *tx, int64_t dataset, int64_t from)
{
    sqlite3_stmt *row = sql_query(
        tx,
        "SELECT uploads.id, deleted_at IS NULL AND sequence IS NULL FROM uploads CROSS JOIN datasets "
        "ON datasets.id = dataset WHERE uploads.id >= ?1 AND (?2 IS NULL OR dataset = ?2) "
        "AND (sequence IS NULL OR deleted_at IS NOT NULL "
        "OR (removed_at IS NOT NULL AND EXISTS (SELECT 1 FROM blocks WHERE upload = uploads.id))) "
        "ORDER BY uploads.id",
        sql_integer(from), sql_nonzero(dataset));
    while (sql_next(tx, row)) {
        int64_t id = sqlite3_column_int64(row, 0);
        if (!sqlite3_column_int(row, 1) || !upload_is_staging(tx->store, id))
            return id;
    }
    return 0;
}

/* Removes a block of the upload, or the upload once it has none. Returns about how many bytes that rewrote.
 */
static int64_t remove_piece(struct transaction *tx, int64_t upload)
{
    sqlite3_stmt *block =
        sql_query(tx, "SELECT id, length(bytes) FROM blocks WHERE upload = ?", sql_integer(upload));
    if (!sql_next(tx, block)) {
        sql_change(tx, "DELETE FROM uploads WHERE id = ?", sql_integer(upload));
        return ROW_BYTES;
    }
    int64_t bytes = sqlite3_column_int64(block, 1);
    sql_change(tx, "DELETE FROM blocks WHERE id = ?", sql_integer(sqlite3_column_int64(block, 0)));
    return bytes + ROW_BYTES;
}

/* Overwrites the uploads that broke off or were removed, and those of deleted datasets. */
static bool sweep_uploads(struct store *store, int64_t dataset, struct fault *fault)
{
    for (int64_t id = 1;; usleep(PAUSE_MICROSECONDS)) {
        struct transaction tx = sql_write(store, fault);
        for (int64_t bytes = 0; bytes < BYTES_AT_ONCE && (id = find_abandoned(&tx, dataset, id));)
            bytes += remove_piece(&tx, id);
        if (!sql_finish(&tx) || !id)
            return !tx.failed;
    }
}

static int64_t find_marked(struct transaction *tx, int64_t dataset)
{
    return sql_number(tx,
                      "SELECT block FROM erased_rows CROSS JOIN blocks ON blocks.id = block "
                      "CROSS JOIN uploads ON uploads.id = upload WHERE ?1 IS NULL OR dataset = ?1",
                      sql_nonzero(dataset));
}

/* Stores the block without its marked rows. Returns about how many bytes that rewrote. */
static int64_t rewrite_block(struct transaction *tx, int64_t id)
{
    AUTO(block_release) struct block block = {0};
    AUTO(buffer_release) struct buffer packed = {0};
    select_block(tx, id, &block);
    sql_attempt(tx, block_pack(&block, &packed, tx->fault));
    sql_change(tx, "DELETE FROM erased_rows WHERE block = ?", sql_integer(id));
    if (block.rows == 0) {
        sql_change(tx, "DELETE FROM blocks WHERE id = ?", sql_integer(id));
        return BYTES_AT_ONCE;
    }
    sql_change(tx, "UPDATE blocks SET bytes = ? WHERE id = ?", sql_blob(packed.bytes, packed.length),
               sql_integer(id));
    return 2 * (int64_t)packed.length + ROW_BYTES;
}

bool sweep_erased_rows(struct store *store, int64_t dataset, struct fault *fault)
{
    for (int64_t id = 0;; usleep(PAUSE_MICROSECONDS)) {
        struct transaction tx = sql_write(store, fault);
        for (int64_t bytes = 0; bytes < BYTES_AT_ONCE && (id = find_marked(&tx, dataset));)
            bytes += rewrite_block(&tx, id);
        if (!sql_finish(&tx) || !id)
            return !tx.failed;
    }
}

static int try_to_truncate_log(struct store *store)
{
    HOLD(&store->writing);
    sqlite3 *database = store->writer->database;
    sqlite3_busy_timeout(database, TRUNCATE_WAIT_MILLISECONDS);
    int result = sqlite3_wal_checkpoint_v2(database, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    sqlite3_busy_timeout(database, SQL_BUSY_MILLISECONDS);
    return result;
}

static bool truncate_log(struct store *store, int tries, struct fault *fault)
{
    while (tries-- > 0) {
        int result = try_to_truncate_log(store);
        if ((result & 0xff) != SQLITE_BUSY)
            return result == SQLITE_OK || sql_explain(NULL, result, fault);
        usleep(TRUNCATE_WAIT_MILLISECONDS * 1000);
    }
    return fail(fault, ERROR_BUSY, "A backup or a check is still reading the database's log.");
}

static bool erase(struct store *store, int64_t dataset, int tries, struct fault *fault)
{
    if (sweep_uploads(store, dataset, fault) && sweep_erased_rows(store, dataset, fault) &&
        truncate_log(store, tries, fault))
        return true;
    atomic_store(&store->erasure_owed, true);
    return false;
}

void erase_abandoned(struct store *store, int64_t dataset)
{
    struct fault ignored;
    erase(store, dataset, HASTY_TRIES, &ignored);
}

bool store_erase_in(struct store *store, int64_t dataset, struct fault *fault)
{
    return erase(store, dataset, PATIENT_TRIES, fault);
}

bool store_erase(struct store *store, struct fault *fault)
{
    atomic_store(&store->erasure_owed, false);
    return store_erase_in(store, EVERY_DATASET, fault);
}

bool store_owes_erasure(struct store *store)
{
    return atomic_load(&store->erasure_owed);
}
