#include "store/maintenance.h"

#include "store/digest.h"
#include "store/internal.h"

#include <string.h>

#define PERIOD_COUNT "(1 + coalesce(length(periods) - length(replace(periods, ',', '')), 0))"

/* Each query gives the place of something that is wrong. They add everything up afresh, and trust neither the
 * running totals nor the triggers that guard them. */
static const struct {
    const char *complaint;
    const char *query;
} RULES[] = {
    {"The database file is damaged", "SELECT * FROM pragma_integrity_check WHERE integrity_check != 'ok'"},
    {"A row refers to one that is missing, in the table", "SELECT \"table\" FROM pragma_foreign_key_check"},
    {"A private dataset has no ledger",
     "SELECT name FROM datasets WHERE NOT public AND NOT EXISTS (SELECT 1 FROM ledger WHERE dataset = name)"},
    {"The ledger has a gap, or does not add up, for the dataset",
     "SELECT dataset FROM (SELECT dataset, sequence != count(*) OVER past - 1 "
     "OR spent_epsilon != sum(epsilon) OVER in_period OR spent_delta != sum(delta) OVER in_period "
     "OR (type IN ('charge', 'refund') AND (budget_epsilon != lag(budget_epsilon) OVER past "
     "OR budget_delta != lag(budget_delta) OVER past)) AS wrong "
     "FROM ledger WINDOW past AS (PARTITION BY dataset ORDER BY sequence), "
     "in_period AS (PARTITION BY dataset, period ORDER BY sequence)) WHERE wrong"},
    {"More than the budget was spent on the dataset",
     "SELECT dataset FROM ledger WHERE spent_epsilon > budget_epsilon OR spent_delta > budget_delta "
     "UNION ALL SELECT dataset FROM balances AS spending WHERE EXISTS (SELECT 1 FROM ledger "
     "WHERE dataset = spending.dataset AND sequence = (SELECT max(sequence) FROM ledger "
     "WHERE dataset = spending.dataset) "
     "AND (spending.spent_epsilon > budget_epsilon OR spending.spent_delta > budget_delta))"},
    {"A token's spending does not add up, or passes its share, on the dataset",
     "SELECT dataset FROM (SELECT dataset, payer_spent_epsilon != sum(epsilon) OVER past "
     "OR payer_spent_delta != sum(delta) OVER past OR payer_spent_epsilon > share_epsilon "
     "OR payer_spent_delta > share_delta AS wrong FROM ledger JOIN tokens ON tokens.id = payer "
     "WINDOW past AS (PARTITION BY dataset, period, payer ORDER BY sequence)) WHERE wrong"},
    {"The ledger does not hold exactly one charge of the right amount, in each period, for the job",
     "SELECT jobs.id FROM jobs JOIN datasets ON datasets.id = dataset_id "
     "WHERE (NOT public AND sketch IS NULL) * " PERIOD_COUNT
     " != (SELECT count(*) FROM ledger WHERE job = jobs.id AND type = 'charge' "
     "AND ledger.dataset = datasets.name AND ledger.epsilon = jobs.epsilon AND ledger.delta = jobs.delta "
     "AND instr(',' || coalesce(periods, '') || ',', ',' || period || ','))"},
    {"The periods do not suit the dataset, for the job",
     "SELECT jobs.id FROM jobs JOIN datasets ON datasets.id = dataset_id "
     "WHERE iif(per_period, periods IS NULL AND epsilon + delta > 0, periods IS NOT NULL)"},
    {"A period is missing, or does not suit the budget, in the dataset",
     "SELECT name FROM (SELECT name, period, per_period FROM uploads JOIN datasets ON datasets.id = dataset "
     "WHERE sequence IS NOT NULL UNION SELECT dataset, period, 1 FROM ledger WHERE period != '') AS used "
     "WHERE iif(per_period, NOT EXISTS (SELECT 1 FROM periods WHERE dataset = used.name "
     "AND periods.name = period), period != '')"},
    {"The ledger holds a refund that was not due, for the job",
     "SELECT job FROM ledger JOIN jobs ON jobs.id = job WHERE type = 'refund' AND "
     "(state NOT IN ('cancelled', 'failed') OR tries > 0 "
     "OR ledger.epsilon != -jobs.epsilon OR ledger.delta != -jobs.delta OR " PERIOD_COUNT
     " != (SELECT count(*) FROM ledger WHERE job = jobs.id AND type = 'refund'))"},
    {"A sketch is stored, though its job is not done or its dataset is deleted, for the job",
     "SELECT jobs.id FROM sketches JOIN jobs ON number = job JOIN datasets ON datasets.id = dataset_id "
     "WHERE state != 'done' OR deleted_at IS NOT NULL"},
    {"The stored body is missing for the job",
     "SELECT id FROM jobs WHERE NOT EXISTS (SELECT 1 FROM job_bodies WHERE job = number)"},
    {"An upload is missing from the dataset",
     "SELECT name FROM datasets WHERE deleted_at IS NULL AND "
     "(SELECT count(sequence) != coalesce(max(sequence), 0) FROM uploads WHERE dataset = datasets.id)"},
};

/* The blocks, less their erased rows, must have the size and the digest that the upload states. */
static void check_upload(struct transaction *tx, sqlite3_stmt *upload)
{
    AUTO(digest_release) struct digest digest = {0};
    struct span key = column_bytes(tx, upload, 2);
    if (key.length == DATASET_KEY_BYTES)
        memcpy(digest.key, key.bytes + ID_KEY_BYTES, ID_KEY_BYTES);
    struct row_extent found = {0};
    sqlite3_stmt *row =
        sql_query(tx, "SELECT id FROM blocks WHERE upload = ?", sql_integer(sqlite3_column_int64(upload, 1)));
    while (sql_next(tx, row)) {
        AUTO(block_release) struct block block = {0};
        select_block(tx, sqlite3_column_int64(row, 0), &block);
        sql_need(tx, tx->failed || digest_add_rows(&digest, &block));
        if (!tx->failed)
            row_extent_add(&found, &block);
    }
    struct row_extent stated = column_extent(upload, 4);
    struct stored_hash sum = stored_hash_of(digest.sum);
    if (memcmp(&found, &stated, sizeof found) != 0 ||
        !span_equal(column_bytes(tx, upload, 3), (struct span){(const char *)&sum, sizeof sum}))
        sql_attempt(tx, fail_damaged_rows(tx->fault));
}

static void check_uploads(struct transaction *tx)
{
    sqlite3_stmt *row = sql_start(
        tx,
        "SELECT name, uploads.id, hash_key, digest, rows, named_rows, people, entries, numbers, sequence "
        "FROM uploads JOIN datasets ON datasets.id = dataset WHERE digest IS NOT NULL AND deleted_at IS NULL",
        NULL);
    while (sql_next(tx, row)) {
        check_upload(tx, row);
        if (tx->failed)
            fault_set(tx->fault, tx->fault->code, NULL,
                      "A block of agents cannot be read in upload %lld of the dataset %s. %s",
                      sqlite3_column_int64(row, 9), column_text(tx, row, 0), tx->fault->detail);
    }
}

static void check_public_files(struct transaction *tx)
{
    sqlite3_stmt *row = sql_start(
        tx,
        "SELECT 'The items are damaged in the ground set: ' || name, digest, bytes FROM ground_sets WHERE "
        "deleted_at IS NULL UNION ALL SELECT 'This network is damaged: ' || name, digest, bytes FROM "
        "networks",
        NULL);
    while (sql_next(tx, row)) {
        struct file_digest digest = file_digest(column_bytes(tx, row, 2));
        if (!span_equal(column_bytes(tx, row, 1), (struct span){digest.bytes, sizeof digest.bytes}))
            sql_refuse(tx, ERROR_STORAGE, "%s.", column_text(tx, row, 0));
    }
}

bool store_check(struct store *store, struct buffer *summary, struct fault *fault)
{
    struct transaction tx =
        store_is_outdated(store) ? schema_try_upgrade(store, fault) : sql_read(store, fault);
    schema_compare(&tx);
    for (size_t at = 0; at < COUNT_OF(RULES); at++) {
        sqlite3_stmt *place = sql_start(&tx, RULES[at].query, NULL);
        if (sql_next(&tx, place))
            sql_refuse(&tx, ERROR_STORAGE, "%s: %s.", RULES[at].complaint, column_text(&tx, place, 0));
    }
    check_uploads(&tx);
    check_public_files(&tx);
    sql_append(&tx, summary,
               "SELECT printf(?, (SELECT count(*) FROM datasets WHERE deleted_at IS NULL), "
               "(SELECT count(*) FROM jobs), (SELECT count(*) FROM ledger WHERE type != 'open'), "
               "(SELECT count(*) FROM jobs WHERE stand_in))",
               sql_text("datasets: %d\njobs: %d\nledger entries: %d\n"
                        "private jobs that met a fault, and gave a stand-in: %d\n"));
    return sql_abandon(&tx);
}
