#include "store/quota.h"

#include "store/internal.h"

enum {
    JOBS_AT_ONCE = 1000,
    BYTES_AT_ONCE = 8 << 20
};

void require_quota(struct transaction *tx, const struct caller *caller, size_t more)
{
    if (caller->role == ROLE_OWNER)
        return;
    sqlite3_stmt *row =
        sql_query(tx, "SELECT stored_bytes + ?, coalesce(quota_bytes, ?) FROM tokens WHERE id = ?",
                  sql_integer((int64_t)more), sql_integer(DEFAULT_QUOTA_BYTES), sql_integer(caller->token));
    if (sql_next(tx, row) && sqlite3_column_int64(row, 0) > sqlite3_column_int64(row, 1))
        sql_refuse(
            tx, ERROR_TOO_LARGE,
            "This would take what the token %s has stored to %lld bytes, and its quota is %lld. Nothing was "
            "stored or charged. Delete ground sets or sketches that it made, or ask the owner to clear the "
            "requests of its ended jobs, or for a token with a larger `quota_bytes`.",
            caller->name, sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1));
}

/* Clears the next request after the job numbered `*last`. False if there is none. */
static bool clear_next(struct transaction *tx, const char *by, const char *dataset, int64_t *last,
                       struct cleared_requests *cleared)
{
    *last = sql_number(
        tx,
        "SELECT number FROM jobs CROSS JOIN tokens ON tokens.id = token CROSS JOIN job_bodies ON job = "
        "number WHERE number > ?1 AND ended_at IS NOT NULL AND (?2 IS NULL OR name = ?2) "
        "AND (?3 IS NULL OR dataset = ?3) AND body != '' ORDER BY number",
        sql_integer(*last), sql_text(by), sql_text(dataset));
    if (!*last)
        return false;
    const char *size = "SELECT bytes FROM job_bytes WHERE number = ?";
    int64_t before = sql_number(tx, size, sql_integer(*last));
    sql_change(tx, "UPDATE job_bodies SET body = '', matroid = " SHORT_MATROID " WHERE job = ?",
               sql_integer(*last));
    cleared->bytes += before - sql_number(tx, size, sql_integer(*last));
    cleared->jobs++;
    return true;
}

/* It goes in short transactions, so that jobs can commit in between. */
bool store_clear_requests(struct store *store, const struct caller *caller, const char *by,
                          const char *dataset, struct cleared_requests *cleared, struct fault *fault)
{
    *cleared = (struct cleared_requests){0};
    int64_t last = 0;
    for (bool more = true; more;) {
        struct cleared_requests before = *cleared;
        struct transaction tx = sql_write(store, fault);
        require_valid_token(&tx, caller);
        while (more && cleared->jobs - before.jobs < JOBS_AT_ONCE &&
               cleared->bytes - before.bytes < BYTES_AT_ONCE)
            more = clear_next(&tx, by, dataset, &last, cleared);
        if (!sql_finish(&tx))
            return false;
    }
    return true;
}
