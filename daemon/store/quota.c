#include "store/quota.h"

#include "store/internal.h"

#include <sys/param.h>
#include <sys/statvfs.h>

enum {
    RESERVED_BYTES = 64 << 20,
    RESERVED_FRACTION = 2, /* of a disk too small for that */
    JOBS_AT_ONCE = 1000,
    BYTES_AT_ONCE = 2 << 20
};

/* Every change passes through the log, which needs space that is really free. The database first writes over
 * what was deleted in it. */
static void leave_reserve(struct transaction *tx, int64_t more, double part)
{
    struct statvfs disk;
    sqlite3_stmt *row =
        sql_start(tx,
                  "SELECT freelist_count * page_size, (SELECT max(length(bytes)) FROM ground_sets), "
                  "(SELECT sum(promised_bytes) FROM tokens) FROM pragma_freelist_count, pragma_page_size",
                  NULL);
    if (!sql_next(tx, row) || fstatvfs(tx->store->folder, &disk) != 0 || disk.f_blocks == 0)
        return; /* then the write itself will tell */
    double reserve = part * (double)MIN(disk.f_blocks * disk.f_frsize / RESERVED_FRACTION, RESERVED_BYTES);
    int64_t beside_log = (int64_t)(disk.f_bavail * disk.f_frsize) - MAX(more, sqlite3_column_int64(row, 1));
    int64_t left = beside_log + sqlite3_column_int64(row, 0) - more - sqlite3_column_int64(row, 2);
    if ((double)beside_log < reserve / 2 || (double)left < reserve)
        sql_refuse(
            tx, ERROR_STORAGE,
            "The daemon's disk is almost full, and the rest is kept for answers and erasures. Its owner "
            "must delete something, or its operator must free some space.");
    sqlite3_reset(row);
}

void require_room(struct transaction *tx, size_t more)
{
    leave_reserve(tx, (int64_t)more, 1);
}

void require_quota(struct transaction *tx, const struct caller *caller, size_t more)
{
    int64_t stored =
        (int64_t)more + sql_number(tx, "SELECT stored_bytes + promised_bytes FROM tokens WHERE id = ?",
                                   sql_integer(caller->token));
    if (caller->quota_bytes && stored > caller->quota_bytes)
        sql_refuse(
            tx, ERROR_TOO_LARGE,
            "With its jobs that are under way, this would take what the token %s has stored to %lld bytes, "
            "and its quota is %lld. Nothing was stored or charged. Delete ground sets or sketches that it "
            "made, or ask the owner to clear the requests of its ended jobs, or for a token with a larger "
            "quota.",
            caller->name, (long long)stored, (long long)caller->quota_bytes);
    leave_reserve(tx, (int64_t)more, caller->role == ROLE_OWNER ? 0.5 : 1);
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
        struct transaction tx = write_as(store, caller, fault);
        while (more && cleared->jobs - before.jobs < JOBS_AT_ONCE &&
               cleared->bytes - before.bytes < BYTES_AT_ONCE)
            more = clear_next(&tx, by, dataset, &last, cleared);
        if (!sql_finish(&tx))
            return false;
    }
    return true;
}
