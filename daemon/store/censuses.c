#include "store/censuses.h"

#include "store/internal.h"

#define SELECT_CENSUS "SELECT agents, length FROM censuses CROSS JOIN jobs ON number = job WHERE "

static bool finish_with_census(struct transaction *tx, sqlite3_stmt *row, struct stored_census *census)
{
    *census = (struct stored_census){0};
    if (sql_next(tx, row))
        *census = (struct stored_census){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1)};
    return sql_finish(tx);
}

bool store_keep_census(struct store *store, const char *job, struct stored_census *census,
                       struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    sql_change(&tx, "INSERT OR IGNORE INTO censuses SELECT number, ?, ? FROM jobs WHERE id = ?",
               sql_integer(census->agents), sql_integer(census->length), sql_text(job));
    return finish_with_census(
        &tx, sql_query(&tx, SELECT_CENSUS "job = (SELECT number FROM jobs WHERE id = ?)", sql_text(job)),
        census);
}

bool store_read_last_census(struct store *store, int64_t dataset, struct stored_census *census,
                            struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    return finish_with_census(&tx,
                              sql_query(&tx,
                                        SELECT_CENSUS "dataset_id = ? AND state = 'done' AND NOT " UNRELEASED
                                                      " ORDER BY job DESC LIMIT 1",
                                        sql_integer(dataset)),
                              census);
}
