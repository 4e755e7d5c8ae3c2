/* What the files of this folder lend each other, mostly as steps inside a transaction. */
#ifndef STORE_INTERNAL_H
#define STORE_INTERNAL_H

#include "base/lock.h"
#include "store/datasets.h"
#include "store/job_records.h"
#include "store/public_files.h"
#include "store/rows.h"
#include "store/sql.h"

/* The one test of access. ?1 is bound to viewer(). */
#define GRANTED(dataset)                                                                                     \
    "(?1 IS NULL OR EXISTS (SELECT 1 FROM grants WHERE token = ?1 AND dataset = " dataset "))"

/* A job that is done, but before its release. Only an owner's can be, and only owners may know it. */
#define UNRELEASED                                                                                           \
    "(state = 'done' AND coalesce(release_at, 0) > round((julianday('now') - 2440587.5) * 86400000))"
#define VEILED "(?1 IS NOT NULL AND " UNRELEASED ")"

/* A job's matroid if it is short enough for lists, and to keep when its request is cleared. */
#define SHORT_MATROID "iif(length(matroid) <= 1024, matroid, '')"

static inline struct sql_value viewer(const struct caller *caller)
{
    return !caller || caller->role == ROLE_OWNER ? sql_null() : sql_integer(caller->token);
}

/* schema.c: the first reads the file's header without SQLite, which might write to a file that is not ours.
 */
MUST_CHECK bool schema_inspect_file(const char *path, enum store_mode mode, struct fault *fault);
MUST_CHECK bool schema_prepare(struct store *store, enum store_mode mode, struct fault *fault);
/* A write that has brought an outdated schema up to date. End it with sql_abandon(). */
struct transaction schema_try_upgrade(struct store *store, struct fault *fault);
void schema_compare(struct transaction *tx);

/* For a change to a dataset's rows that reads them first, in transactions of its own. Take it outside any
 * transaction. */
static inline pthread_mutex_t *dataset_lock(struct store *store, int64_t dataset)
{
    return &store->dataset_locks[(size_t)dataset % COUNT_OF(store->dataset_locks)];
}

/* tokens.c: both refuse a token that was revoked, or has expired, since its request was let in. */
void require_valid_token(struct transaction *tx, const struct caller *caller);
struct transaction write_as(struct store *store, const struct caller *caller, struct fault *fault);

/* quota.c: the first refuses rows that would eat into the disk's reserve. The second does the same for a job
 * or a ground set, and refuses an analyst whom it would take past their quota. */
void require_room(struct transaction *tx, size_t more);
void require_quota(struct transaction *tx, const struct caller *caller, size_t more);

/* datasets.c */
void select_dataset(struct transaction *tx, const struct caller *caller, const char *name,
                    struct stored_dataset *dataset);
void select_last_dataset(struct transaction *tx, const char *name, struct stored_dataset *last);
void require_known_dataset(struct transaction *tx, const struct caller *caller, const char *name);
void require_live_dataset(struct transaction *tx, int64_t id);
int64_t put_dataset(struct transaction *tx, const struct caller *caller, const struct stored_dataset *dataset,
                    struct upload *inline_rows);

/* public_files.c */
struct file_digest {
    char bytes[32];
};

struct file_digest file_digest(struct span packed);
void require_file(struct transaction *tx, struct public_file file); /* unless it has no name */

/* ledger.c */
void ledger_read_balance(struct transaction *tx, const struct caller *caller, struct stored_dataset *dataset);
void ledger_set_budget(struct transaction *tx, const struct caller *caller, const char *dataset,
                       struct amount budget);
/* In each of the job's periods, or in none. */
void ledger_charge(struct transaction *tx, const struct caller *caller, const struct stored_job *job);
/* With a `caller` of NULL, the entry is in the name of the token that paid. */
void ledger_refund(struct transaction *tx, const struct caller *caller, const char *job);

/* job_records.c */
void select_job(struct transaction *tx, const struct caller *caller, const char *id, struct stored_job *job);

/* job_changes.c: those of the dataset, and the free ones of the token. Either may be 0. */
void cancel_jobs(struct transaction *tx, const struct caller *caller, int64_t dataset, int64_t token,
                 struct job_list *cancelled);

/* periods.c */
void open_period(struct transaction *tx, const char *dataset, const char *name);

/* rows.c: an extent is stored as rows, named_rows, people, entries and numbers, in that order. */
struct row_extent column_extent(sqlite3_stmt *row, int first);
#define EXTENT_VALUES(extent)                                                                                \
    sql_integer((int64_t)(extent).rows), sql_integer((int64_t)(extent).named_rows),                          \
        sql_integer((int64_t)(extent).people), sql_integer((int64_t)(extent).entries),                       \
        sql_integer((int64_t)(extent).numbers)
#define SELECTED_UPLOADS                                                                                     \
    "dataset = ?1 AND sequence <= ?2 AND removed_at IS NULL AND (NOT ?3 OR named_rows > 0) "                 \
    "AND (?4 IS NULL OR instr(',' || ?4 || ',', ',' || period || ',')) "                                     \
    "AND NOT (period IS ?5 AND ?6 IN (sequence, -1))"
#define SELECTION_VALUES(selection)                                                                          \
    sql_integer((selection).range.dataset), sql_integer((selection).range.uploads),                          \
        sql_integer((selection).named_only), sql_text((selection).periods),                                  \
        sql_text((selection).replaced_period), sql_integer((selection).replaced)
struct row_extent select_extent(struct transaction *tx, struct row_selection selection);
/* The one place where a block is read. It leaves out the erased rows. The caller releases the zeroed block.
 */
void select_block(struct transaction *tx, int64_t id, struct block *block);

/* Takes the time and the dataset, and needs one more condition. */
#define REMOVE_UPLOADS                                                                                       \
    "UPDATE uploads SET removed_at = ?1, digest = NULL, batch = NULL, label = NULL, reading = NULL, "        \
    "rows = 0, named_rows = 0, people = 0, entries = 0, numbers = 0 "                                        \
    "WHERE dataset = ?2 AND digest IS NOT NULL AND "

/* upload_records.c */
void refuse_unknown_upload(struct transaction *tx);

/* upload.c */
void attach_inline_rows(struct transaction *tx, struct upload *upload, int64_t dataset);
bool upload_is_staging(const struct store *store, int64_t id);

/* sweep.c: the first rewrites the blocks that have erased rows. The second is store_erase_in() for a caller
 * who cannot wait for a backup, or report a failure: what it leaves stays owed. */
#define EVERY_DATASET 0
MUST_CHECK bool sweep_erased_rows(struct store *store, int64_t dataset, struct fault *fault);
void erase_abandoned(struct store *store, int64_t dataset);

#endif
