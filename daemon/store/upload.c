#include "store/upload.h"

#include "base/memory.h"
#include "store/internal.h"
#include "store/packer.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

/* The solver numbers rows and entries with 32 bits. */
#define MOST_ROWS UINT64_C(4000000000)

struct stored_hash {
    uint64_t little_endian[2];
};

struct upload {
    struct store *store;
    enum upload_mode mode;
    int64_t dataset;
    char dataset_name[NAME_SIZE];
    bool has_batch;
    struct stored_hash batch;
    struct packer packer;

    struct buffer *waiting; /* packed blocks that are not written yet */
    size_t waiting_count;
    size_t waiting_capacity;

    int64_t id; /* of its row, once it has one; other threads read it under the store's write lock */
    int64_t blocks_written;
    bool committed;
    struct upload *next_staging;
};

static struct stored_hash stored_form(struct id_hash hash)
{
    return (struct stored_hash){{htole64(hash.halves[0]), htole64(hash.halves[1])}};
}

/* What a failed sweep leaves is never read, and goes when the next upload begins. */
static void try_to_sweep(struct store *store)
{
    struct fault ignored;
    if (!sweep_uploads(store, &ignored))
        atomic_store(&store->sweep_owed, true);
}

struct upload *upload_begin(struct store *store, const struct stored_dataset *dataset, enum upload_mode mode,
                            const char *batch, struct fault *fault)
{
    if (mode == UPLOAD_STREAMED && atomic_exchange(&store->sweep_owed, false))
        try_to_sweep(store);
    struct upload *upload = NEW(struct upload);
    if (!upload) {
        (void)fail_memory(fault);
        return NULL;
    }
    *upload =
        (struct upload){.store = store, .mode = mode, .dataset = dataset->id, .has_batch = batch != NULL};
    memcpy(upload->dataset_name, dataset->name, sizeof upload->dataset_name);
    memcpy(upload->packer.key, dataset->key, sizeof upload->packer.key);
    if (batch)
        upload->batch = stored_form(id_hash_of(dataset->key, span_of(batch)));
    return upload;
}

bool upload_is_staging(const struct store *store, int64_t id)
{
    for (const struct upload *upload = store->staging; upload; upload = upload->next_staging)
        if (upload->id == id)
            return true;
    return false;
}

static bool pack_rows(struct upload *upload, struct fault *fault)
{
    if (upload->packer.block.rows == 0)
        return true;
    if (!RESERVE(upload->waiting, upload->waiting_capacity, upload->waiting_count + 1))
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
        sql_change(tx, "INSERT INTO uploads (dataset, created_at) VALUES (?, ?)",
                   sql_integer(upload->dataset), sql_integer(store_now()));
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

static bool accept_row(void *context, const struct agent_row *row, struct fault *fault)
{
    struct upload *upload = context;
    if (!packer_add(&upload->packer, row, fault))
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

static struct sql_value batch_of(const struct upload *upload)
{
    return sql_blob(upload->has_batch ? &upload->batch : NULL, sizeof upload->batch);
}

static bool is_duplicate(struct transaction *tx, const struct upload *upload)
{
    struct stored_hash digest = stored_form(upload->packer.digest);
    return sql_number(
        tx, "SELECT 1 FROM uploads WHERE dataset = ?1 AND digest = ?2 AND (?3 IS NULL OR batch = ?3)",
        sql_integer(upload->dataset), sql_blob(&digest, sizeof digest), batch_of(upload));
}

static int64_t count_uploads(struct transaction *tx, const struct upload *upload)
{
    return sql_number(tx, "SELECT max(sequence) FROM uploads WHERE dataset = ?",
                      sql_integer(upload->dataset));
}

static struct sql_value sum_of(uint64_t before, uint64_t added)
{
    return sql_integer((int64_t)(before + added));
}

static void seal(struct transaction *tx, struct upload *upload)
{
    int64_t earlier = count_uploads(tx, upload);
    struct row_extent before = select_extent(tx, (struct row_range){upload->dataset, earlier});
    struct row_extent added = upload->packer.taken;
    if (before.rows + added.rows > MOST_ROWS || before.entries + added.entries > MOST_ROWS)
        sql_refuse(
            tx, ERROR_TOO_LARGE,
            "A dataset holds at most 4,000,000,000 rows, and as many item ids in them. Start another.");
    struct stored_hash digest = stored_form(upload->packer.digest);
    write_waiting(tx, upload);
    sql_change(
        tx,
        "UPDATE uploads SET sequence = ?, digest = ?, batch = ?, total_rows = ?, total_named_rows = ?, "
        "total_entries = ?, total_numbers = ? WHERE id = ?",
        sql_integer(earlier + 1), sql_blob(&digest, sizeof digest), batch_of(upload),
        sum_of(before.rows, added.rows), sum_of(before.named_rows, added.named_rows),
        sum_of(before.entries, added.entries), sum_of(before.numbers, added.numbers),
        sql_integer(upload->id));
}

bool upload_commit(struct upload *upload, const struct caller *caller, bool *duplicate, struct fault *fault)
{
    bool has_rows = !packer_is_empty(&upload->packer);
    bool writes = has_rows && upload->mode == UPLOAD_STREAMED;
    if (writes && !pack_rows(upload, fault))
        return false;
    struct transaction tx = writes ? sql_write(upload->store, fault) : sql_read(upload->store, fault);
    require_valid_token(&tx, caller);
    require_live_dataset(&tx, upload->dataset);
    *duplicate = has_rows && is_duplicate(&tx, upload);
    if (writes && !*duplicate)
        seal(&tx, upload);
    upload->committed = sql_finish(&tx) && !*duplicate;
    return !tx.failed;
}

static bool inline_rows_are_new(struct transaction *tx, const struct upload *upload)
{
    if (is_duplicate(tx, upload))
        return false;
    if (count_uploads(tx, upload))
        sql_attempt(tx,
                    fail_at(tx->fault, ERROR_CONFLICT, "/dataset/agents",
                            "The dataset %s already holds other agents. Give these another name, or upload "
                            "them to it and name the dataset in the job.",
                            upload->dataset_name));
    return true;
}

bool upload_check_inline(const struct upload *upload, struct fault *fault)
{
    struct transaction tx = sql_read(upload->store, fault);
    inline_rows_are_new(&tx, upload);
    return sql_finish(&tx);
}

/* An empty list is recorded too: it is what this name's agents are. */
void attach_inline_rows(struct transaction *tx, struct upload *upload, int64_t dataset)
{
    upload->dataset = dataset;
    if (!inline_rows_are_new(tx, upload))
        return;
    sql_attempt(tx, pack_rows(upload, tx->fault));
    seal(tx, upload);
}

void upload_free(struct upload *upload)
{
    if (!upload)
        return;
    if (upload->id) {
        pthread_mutex_lock(&upload->store->writing);
        struct upload **link = &upload->store->staging;
        while (*link != upload)
            link = &(*link)->next_staging;
        *link = upload->next_staging;
        pthread_mutex_unlock(&upload->store->writing);
    }
    if (upload->id && upload->mode == UPLOAD_STREAMED && !upload->committed)
        try_to_sweep(upload->store);
    drop_waiting(upload);
    free(upload->waiting);
    packer_release(&upload->packer);
    free(upload);
}
