#include "store/sketches.h"

#include "store/internal.h"

#define UNKNOWN_SKETCH                                                                                       \
    "There is no sketch with this id on this dataset: it is unknown, unfinished or deleted. List the "       \
    "sketches to see their ids."

bool store_read_sketch(struct store *store, int64_t dataset, const char *id, struct buffer *bytes,
                       struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    if (!sql_append(&tx, bytes,
                    "SELECT bytes FROM jobs JOIN sketches ON job = number WHERE id = ? AND dataset_id = ?",
                    sql_text(id), sql_integer(dataset)))
        sql_refuse(&tx, ERROR_NOT_FOUND, UNKNOWN_SKETCH);
    return sql_finish(&tx);
}

bool store_delete_sketch(struct store *store, const struct caller *caller, const char *id,
                         struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    sqlite3_stmt *row = sql_query(&tx,
                                  "SELECT number, token FROM jobs JOIN sketches ON job = number "
                                  "WHERE id = ?2 AND NOT " VEILED " AND " GRANTED("jobs.dataset"),
                                  viewer(caller), sql_text(id));
    if (!sql_next(&tx, row))
        sql_refuse(&tx, ERROR_NOT_FOUND, UNKNOWN_SKETCH);
    else if (caller->role != ROLE_OWNER && caller->token != sqlite3_column_int64(row, 1))
        sql_refuse(&tx, ERROR_FORBIDDEN,
                   "Only the token that paid for a sketch, or an owner's, can delete it.");
    else
        sql_change(&tx, "DELETE FROM sketches WHERE job = ?", sql_integer(sqlite3_column_int64(row, 0)));
    return sql_finish(&tx);
}
