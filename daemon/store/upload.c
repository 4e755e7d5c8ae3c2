#include "store/upload.h"

#include "base/memory.h"
#include "store/counts.h"
#include "store/internal.h"
#include "store/packer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The rows with which this upload must not begin. */
struct earlier_rows {
    int64_t number;
    uint64_t rows;
    struct stored_hash digest;
};

struct upload {
    struct store *store;
    enum upload_mode mode;
    int64_t dataset;
    char dataset_name[NAME_SIZE];
    bool has_batch;
    struct stored_hash batch;
    char period[NAME_SIZE];
    const char *label;
    char *reading;
    struct packer packer;
    int64_t replaced;

    struct earlier_rows *earlier; /* the longest first; each is dropped once this upload has passed it */
    size_t earlier_count;
    size_t earlier_capacity;
    int64_t begins_with;

    bool checks_counts; /* the first row settles it */
    struct id_counts counts;

    struct buffer *waiting; /* packed blocks that are not written yet */
    size_t waiting_count;
    size_t waiting_capacity;

    int64_t id; /* of its row, once it has one; other threads read it under the store's write lock */
    int64_t blocks_written;
    bool committed;
    int64_t number;
    struct upload *next_staging;
};

/* The rows that stay beside this upload, in one period or with NULL in all. */
static struct row_selection kept_rows(const struct upload *upload, const char *period, bool named_only)
{
    return (struct row_selection){
        {upload->dataset, INT64_MAX}, period, named_only, upload->period, upload->replaced};
}

struct upload *upload_begin(struct store *store, const struct stored_dataset *dataset, enum upload_mode mode,
                            const char *batch, struct fault *fault)
{
    if (mode == UPLOAD_INLINE && dataset->per_period) {
        fault_set(fault, ERROR_INVALID, "/dataset/agents",
                  "Agents in a request have no period. Upload them to the dataset with ?period=.");
        return NULL;
    }
    struct upload *upload = NEW(struct upload);
    if (!upload) {
        (void)fail_memory(fault);
        return NULL;
    }
    *upload =
        (struct upload){.store = store, .mode = mode, .dataset = dataset->id, .has_batch = batch != NULL};
    memcpy(upload->dataset_name, dataset->name, sizeof upload->dataset_name);
    packer_init(&upload->packer, dataset->key);
    if (batch)
        upload->batch = stored_hash_of(id_hash_of(dataset->key, span_of(batch)));
    return upload;
}

static struct sql_value batch_of(const struct upload *upload)
{
    return sql_blob(upload->has_batch ? &upload->batch : NULL, sizeof upload->batch);
}

/* An export that was cut off may end in half a row, which its retry has whole. */
static struct earlier_rows without_last_row(struct transaction *tx, const struct upload *upload,
                                            struct earlier_rows whole, int64_t last_block)
{
    AUTO(block_release) struct block block = {0};
    AUTO(digest_release) struct digest digest = {0};
    memcpy(digest.key, upload->packer.digest.key, sizeof digest.key);
    select_block(tx, last_block, &block);
    if (!block.rows)
        return whole;
    struct block_row row = block_first_row(&block);
    while (row.index + 1 < block.rows)
        row = block_next_row(&block, row);
    sql_attempt(tx, digest_add_row(&digest, &block, row) || fail_memory(tx->fault));
    return (struct earlier_rows){whole.number, whole.rows - 1, digest_without(whole.digest, digest.sum)};
}

static void list_earlier(struct transaction *tx, struct upload *upload)
{
    struct row_selection kept = kept_rows(upload, upload->period, false);
    sqlite3_stmt *row =
        sql_query(tx,
                  "SELECT sequence, rows, digest, iif(rows > 10 AND sequence = max(sequence) OVER (), "
                  "(SELECT id FROM blocks WHERE upload = uploads.id ORDER BY position DESC), 0) FROM uploads "
                  "WHERE " SELECTED_UPLOADS
                  " AND rows > 0 AND (?7 IS NULL OR batch = ?7) ORDER BY rows DESC, sequence DESC",
                  SELECTION_VALUES(kept), batch_of(upload));
    while (sql_next(tx, row)) {
        struct earlier_rows earlier = {sqlite3_column_int64(row, 0),
                                       .rows = (uint64_t)sqlite3_column_int64(row, 1)};
        struct span digest = column_bytes(tx, row, 2);
        memcpy(&earlier.digest, digest.bytes, digest.length == sizeof earlier.digest ? digest.length : 0);
        if (sqlite3_column_int64(row, 3))
            earlier = without_last_row(tx, upload, earlier, sqlite3_column_int64(row, 3));
        if (!RESERVE(upload->earlier, upload->earlier_capacity, upload->earlier_count + 1))
            sql_attempt(tx, fail_memory(tx->fault));
        else
            upload->earlier[upload->earlier_count++] = earlier;
    }
}

bool upload_set_terms(struct upload *upload, struct upload_terms terms, struct row_extent *kept,
                      struct fault *fault)
{
    snprintf(upload->period, sizeof upload->period, "%s", terms.period ? terms.period : "");
    upload->replaced = terms.replaced;
    upload->label = terms.label;
    struct transaction tx = sql_read(upload->store, fault);
    list_earlier(&tx, upload);
    *kept = select_extent(&tx, kept_rows(upload, NULL, false));
    return sql_finish(&tx);
}

const char *upload_period(const struct upload *upload)
{
    return upload->period;
}

bool upload_replaces(const struct upload *upload, const struct block_place *place)
{
    return upload->replaced == place->upload ||
           (upload->replaced == WHOLE_PERIOD && strcmp(place->period, upload->period) == 0);
}

bool upload_keep_reading(struct upload *upload, const char *reading, struct fault *fault)
{
    upload->reading = reading ? strdup(reading) : NULL;
    return !reading || upload->reading || fail_memory(fault);
}

bool store_read_reading(struct store *store, int64_t dataset, char **reading, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(&tx,
                                  "SELECT reading FROM uploads WHERE dataset = ? AND reading IS NOT NULL "
                                  "ORDER BY sequence DESC LIMIT 1",
                                  sql_integer(dataset));
    *reading = sql_next(&tx, row) ? column_duplicate(&tx, row, 0) : NULL;
    return sql_finish(&tx);
}

bool upload_is_staging(const struct store *store, int64_t id)
{
    for (const struct upload *upload = store->staging; upload; upload = upload->next_staging)
        if (upload->id == id)
            return true;
    return false;
}

/* A digest is a sum over rows, so it can be compared after any number of them. */
static bool compare_beginning(struct upload *upload)
{
    const struct packer *packer = &upload->packer;
    struct block block = packer->block;
    AUTO(digest_release) struct digest digest = {.sum = packer->digest.sum};
    memcpy(digest.key, packer->digest.key, sizeof digest.key);
    block.names = packer->names.hashes;
    for (struct block_row row = block_first_row(&block); upload->earlier_count; upload->earlier_count--) {
        const struct earlier_rows *earlier = &upload->earlier[upload->earlier_count - 1];
        if (earlier->rows > packer->taken.rows + block.rows)
            break;
        for (; packer->taken.rows + row.index < earlier->rows; row = block_next_row(&block, row))
            if (!digest_add_row(&digest, &block, row))
                return false;
        struct stored_hash sum = stored_hash_of(digest.sum);
        if (memcmp(&sum, &earlier->digest, sizeof sum) == 0)
            upload->begins_with = earlier->number;
    }
    return true;
}

static bool pack_rows(struct upload *upload, struct fault *fault)
{
    if (upload->packer.block.rows == 0)
        return true;
    if (!compare_beginning(upload) ||
        !RESERVE(upload->waiting, upload->waiting_capacity, upload->waiting_count + 1))
        return fail_memory(fault);
    if (!packer_take(&upload->packer, &upload->waiting[upload->waiting_count], fault))
        return false;
    upload->waiting_count++;
    return true;
}

static void drop_waiting(struct upload *upload)
{
    while (upload->waiting_count)
        buffer_release(&upload->waiting[--upload->waiting_count]);
}

static void write_waiting(struct transaction *tx, struct upload *upload)
{
    if (!upload->id) {
        sql_change(tx, "INSERT INTO uploads (dataset, period, created_at) VALUES (?, ?, ?)",
                   sql_integer(upload->dataset), sql_text(upload->period), sql_integer(store_now()));
        upload->id = sql_last_id(tx);
        if (upload->id) {
            upload->next_staging = upload->store->staging;
            upload->store->staging = upload;
        }
    }
    for (size_t at = 0; at < upload->waiting_count; at++) {
        require_room(tx, upload->waiting[at].length);
        sql_change(tx, "INSERT INTO blocks (upload, position, bytes) VALUES (?, ?, ?)",
                   sql_integer(upload->id), sql_integer(upload->blocks_written++),
                   sql_blob(upload->waiting[at].bytes, upload->waiting[at].length));
    }
    drop_waiting(upload);
}

static bool stage(struct upload *upload, struct fault *fault)
{
    struct transaction tx = sql_write(upload->store, fault);
    require_live_dataset(&tx, upload->dataset);
    write_waiting(&tx, upload);
    return sql_finish(&tx);
}

static bool period_counts_ids(struct transaction *tx, const struct upload *upload)
{
    struct row_extent named = select_extent(tx, kept_rows(upload, upload->period, true));
    return named.people > named.rows;
}

static bool check_count(struct upload *upload, const struct agent_row *row, struct fault *fault)
{
    const struct packer *packer = &upload->packer;
    if (!packer->named)
        return true;
    if (packer->taken.rows + packer->block.rows == 1) {
        struct transaction tx = sql_read(upload->store, fault);
        upload->checks_counts = packer->counted || period_counts_ids(&tx, upload);
        if (!sql_finish(&tx))
            return false;
    }
    return !upload->checks_counts ||
           id_counts_add(&upload->counts, packer->block.agents[packer->block.rows - 1], row, fault);
}

static bool accept_row(void *context, const struct agent_row *row, struct fault *fault)
{
    struct upload *upload = context;
    if (!packer_add(&upload->packer, row, fault) || !check_count(upload, row, fault))
        return false;
    if (!packer_is_full(&upload->packer))
        return true;
    if (!pack_rows(upload, fault))
        return false;
    if (upload->mode == UPLOAD_DRY_RUN)
        drop_waiting(upload);
    return upload->mode != UPLOAD_STREAMED || stage(upload, fault);
}

struct row_sink upload_sink(struct upload *upload)
{
    return (struct row_sink){accept_row, upload};
}

/* The number of the upload that this one repeats, or 0. Repeating one of another period is refused. */
static int64_t find_original(struct transaction *tx, const struct upload *upload)
{
    struct stored_hash digest = stored_hash_of(upload->packer.digest.sum);
    sqlite3_stmt *row = sql_query(tx,
                                  "SELECT sequence, period FROM uploads WHERE dataset = ?1 AND digest = ?2 "
                                  "AND (?3 IS NULL OR batch = ?3) ORDER BY period != ?4, sequence",
                                  sql_integer(upload->dataset), sql_blob(&digest, sizeof digest),
                                  batch_of(upload), sql_text(upload->period));
    if (!sql_next(tx, row))
        return 0;
    if (strcmp(column_text(tx, row, 1), upload->period) != 0)
        sql_refuse(tx, ERROR_CONFLICT,
                   "The period %s has exactly these rows, and a second period would expose their people to a "
                   "second budget. Check ?period= or, if they are other people, give a new id in ?batch=.",
                   column_text(tx, row, 1));
    return sqlite3_column_int64(row, 0);
}

bool upload_compare(struct upload *upload, bool *is_duplicate, int64_t *begins_with, struct fault *fault)
{
    if (!pack_rows(upload, fault))
        return false;
    struct transaction tx = sql_read(upload->store, fault);
    *is_duplicate = find_original(&tx, upload) != 0;
    *begins_with = upload->begins_with;
    return sql_finish(&tx);
}

static void require_within_limits(struct transaction *tx, const struct upload *upload)
{
    struct row_extent before = select_extent(tx, kept_rows(upload, NULL, false));
    struct row_extent added = upload->packer.taken;
    if (before.rows + added.rows > DATASET_MOST_ROWS || before.entries + added.entries > DATASET_MOST_ROWS)
        sql_refuse(
            tx, ERROR_TOO_LARGE,
            "A dataset holds at most 4,000,000,000 rows, and as many item ids in them. Start another.");
    else if (before.people + added.people > DATASET_MOST_PEOPLE)
        sql_refuse(tx, ERROR_TOO_LARGE,
                   "The counts of a dataset's rows add up to at most 200,000,000,000. Check that the `count` "
                   "column holds numbers of people.");
}

static void seal(struct transaction *tx, struct upload *upload)
{
    upload->number = 1 + sql_number(tx, "SELECT max(sequence) FROM uploads WHERE dataset = ?",
                                    sql_integer(upload->dataset));
    struct stored_hash digest = stored_hash_of(upload->packer.digest.sum);
    write_waiting(tx, upload);
    sql_change(tx,
               "UPDATE uploads SET rows = ?, named_rows = ?, people = ?, entries = ?, numbers = ?, "
               "sequence = ?, digest = ?, batch = ?, label = ?, reading = ? WHERE id = ?",
               EXTENT_VALUES(upload->packer.taken), sql_integer(upload->number),
               sql_blob(&digest, sizeof digest), batch_of(upload), sql_text(upload->label),
               sql_text(upload->reading), sql_integer(upload->id));
}

/* The upload that already holds these rows stays, so that a retry is safe. */
static void remove_replaced(struct transaction *tx, const struct upload *upload)
{
    bool exists = sql_number(tx,
                             "SELECT 1 FROM uploads WHERE dataset = ? AND period = ? AND ? IN (sequence, "
                             "-1) AND digest IS NOT NULL AND sequence != ?",
                             sql_integer(upload->dataset), sql_text(upload->period),
                             sql_integer(upload->replaced), sql_integer(upload->number));
    if (!exists && upload->replaced != WHOLE_PERIOD && !upload->number)
        sql_refuse(tx, ERROR_NOT_FOUND, "?replace= names no upload%s, or one that was removed.",
                   upload->period[0] ? " of this period" : "");
    /* A job reads only the uploads that came before it, so it would pay for an answer from neither. */
    if (exists && tx->writes &&
        sql_number(tx, "SELECT 1 FROM jobs WHERE dataset_id = ? AND ended_at IS NULL AND epsilon > 0",
                   sql_integer(upload->dataset)))
        sql_refuse(
            tx, ERROR_BUSY,
            "A paid job on this dataset is not finished, and would lose its rows. Try again when it is.");
    if (exists && tx->writes)
        sql_change(tx, REMOVE_UPLOADS "period = ?3 AND ?4 IN (sequence, -1) AND sequence != ?5",
                   sql_integer(store_now()), sql_integer(upload->dataset), sql_text(upload->period),
                   sql_integer(upload->replaced), sql_integer(upload->number));
}

static void commit_rows(struct transaction *tx, struct upload *upload, bool *duplicate)
{
    upload->number = find_original(tx, upload);
    *duplicate = upload->number != 0;
    if (upload->replaced)
        remove_replaced(tx, upload);
    if (*duplicate)
        return;
    struct row_extent kept = select_extent(tx, kept_rows(upload, NULL, false));
    if (kept.rows && kept.named_rows == (upload->packer.named ? 0 : kept.rows))
        sql_refuse(tx, ERROR_CONFLICT,
                   "Another upload has settled what a person is while this one was arriving. Send it again.");
    if (upload->packer.named && !upload->checks_counts && period_counts_ids(tx, upload))
        sql_refuse(
            tx, ERROR_CONFLICT,
            "Another upload has given counts to agent ids while this one was arriving. Send it again.");
    require_within_limits(tx, upload);
    if (tx->writes)
        seal(tx, upload);
}

bool upload_commit(struct upload *upload, const struct caller *caller, bool *duplicate, struct fault *fault)
{
    *duplicate = false;
    bool writes = upload->mode == UPLOAD_STREAMED;
    HOLD(writes ? dataset_lock(upload->store, upload->dataset) : NULL);
    if (!pack_rows(upload, fault) ||
        !id_counts_compare(&upload->counts, upload->store, kept_rows(upload, upload->period, true), fault))
        return false;
    struct transaction tx = writes ? sql_write(upload->store, fault) : sql_read(upload->store, fault);
    require_valid_token(&tx, caller);
    require_live_dataset(&tx, upload->dataset);
    if (writes && upload->period[0])
        open_period(&tx, upload->dataset_name, upload->period);
    if (!packer_is_empty(&upload->packer))
        commit_rows(&tx, upload, duplicate);
    upload->committed = sql_finish(&tx) && !*duplicate;
    return !tx.failed;
}

int64_t upload_number(const struct upload *upload)
{
    return upload->number;
}

static bool inline_rows_are_new(struct transaction *tx, struct upload *upload)
{
    sql_attempt(tx, pack_rows(upload, tx->fault));
    if (find_original(tx, upload))
        return false;
    if (sql_number(tx, "SELECT 1 FROM uploads WHERE dataset = ? AND digest IS NOT NULL",
                   sql_integer(upload->dataset)))
        sql_attempt(tx,
                    fail_at(tx->fault, ERROR_CONFLICT, "/dataset/agents",
                            "The dataset %s already holds other agents. Give these another name, or upload "
                            "them to it and name the dataset in the job.",
                            upload->dataset_name));
    require_within_limits(tx, upload);
    return true;
}

bool upload_check_inline(struct upload *upload, struct fault *fault)
{
    struct transaction tx = sql_read(upload->store, fault);
    inline_rows_are_new(&tx, upload);
    return sql_finish(&tx);
}

/* An empty list is recorded too: it is what this name's agents are. */
void attach_inline_rows(struct transaction *tx, struct upload *upload, int64_t dataset)
{
    upload->dataset = dataset;
    if (inline_rows_are_new(tx, upload))
        seal(tx, upload);
}

void upload_free(struct upload *upload)
{
    if (!upload)
        return;
    if (upload->id) {
        HOLD(&upload->store->writing);
        struct upload **link = &upload->store->staging;
        while (*link != upload)
            link = &(*link)->next_staging;
        *link = upload->next_staging;
    }
    /* Inline rows may have reached the log in a transaction that was then rolled back. */
    if (upload->id && !upload->committed)
        erase_abandoned(upload->store, upload->dataset);
    drop_waiting(upload);
    free(upload->waiting);
    free(upload->earlier);
    free(upload->reading);
    id_counts_release(&upload->counts);
    packer_release(&upload->packer);
    free(upload);
}
