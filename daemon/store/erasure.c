/* The first step of erasure.h. The second is in sweep.c. */
#include "store/erasure.h"

#include "base/memory.h"
#include "store/digest.h"
#include "store/internal.h"

#include <stdlib.h>
#include <string.h>

bool store_remove_upload(struct store *store, const struct caller *caller, int64_t dataset, int64_t number,
                         struct fault *fault)
{
    HOLD(dataset_lock(store, dataset));
    struct transaction tx = write_as(store, caller, fault);
    require_live_dataset(&tx, dataset);
    if (!sql_change(&tx, REMOVE_UPLOADS "sequence = ?3", sql_integer(store_now()), sql_integer(dataset),
                    sql_integer(number)))
        refuse_unknown_upload(&tx);
    return sql_finish(&tx);
}

bool store_remove_uploads_before(struct store *store, int64_t dataset, int64_t time, bool *removed,
                                 struct fault *fault)
{
    HOLD(dataset_lock(store, dataset));
    struct transaction tx = sql_write(store, fault);
    *removed = sql_change(&tx, REMOVE_UPLOADS "created_at < ?3", sql_integer(store_now()),
                          sql_integer(dataset), sql_integer(time));
    return sql_finish(&tx);
}

/* The rows of one block that are to go. */
struct marked_block {
    struct block_place place;
    struct buffer marks;
    struct row_extent extent;
    struct id_hash digest;
};

struct search {
    struct erasure *erasure;
    struct digest digest;
    struct marked_block *marked;
    size_t count;
    size_t capacity;
};

static void search_release(struct search *search)
{
    while (search->count)
        buffer_release(&search->marked[--search->count].marks);
    free(search->marked);
    digest_release(&search->digest);
}

/* NULL when memory runs out. */
static struct marked_block *begin_marks(struct search *search, const struct block_place *place,
                                        const struct block *block)
{
    size_t size = block_marks_size(block);
    char *marks = RESERVE(search->marked, search->capacity, search->count + 1) ? NEW_ARRAY(char, size) : NULL;
    if (!marks)
        return NULL;
    search->digest.sum = (struct id_hash){0};
    search->marked[search->count] = (struct marked_block){.place = *place, .marks = {marks, size, size}};
    return &search->marked[search->count++];
}

static bool search_block(void *context, const struct block_place *place, const struct block *block,
                         struct fault *fault)
{
    struct search *search = context;
    struct marked_block *marked = NULL;
    for (struct block_row row = block_first_row(block); row.index < block->agent_count;
         row = block_next_row(block, row)) {
        uint32_t agent = id_table_find(&search->erasure->agents, block->agents[row.index]);
        if (agent == NO_ID)
            continue;
        marked = marked ? marked : begin_marks(search, place, block);
        if (!marked || !digest_add_row(&search->digest, block, row))
            return fail_memory(fault);
        block_mark_row(marked->marks.bytes, row.index);
        row_extent_add_row(&marked->extent, block, row);
        marked->digest = search->digest.sum;
        search->erasure->found[agent] = true;
        search->erasure->rows++;
    }
    return true;
}

/* The old digest less the remaining rows would be a hash of the erased ones, so it must change too. */
static void commit_marks(struct transaction *tx, int64_t dataset, const struct marked_block *marked)
{
    struct stored_hash digest = {0};
    sqlite3_stmt *row = sql_query(tx, "SELECT digest FROM uploads WHERE dataset = ? AND sequence = ?",
                                  sql_integer(dataset), sql_integer(marked->place.upload));
    struct span stored = sql_next(tx, row) ? column_bytes(tx, row, 0) : span_of("");
    if (stored.length == sizeof digest)
        memcpy(&digest, stored.bytes, sizeof digest);
    else
        sql_attempt(tx, fail_damaged_rows(tx->fault));
    digest = digest_without(digest, marked->digest);
    sql_change(tx,
               "UPDATE uploads SET rows = rows - ?, named_rows = named_rows - ?, people = people - ?, "
               "entries = entries - ?, numbers = numbers - ?, digest = ? WHERE dataset = ? AND sequence = ?",
               EXTENT_VALUES(marked->extent), sql_blob(&digest, sizeof digest), sql_integer(dataset),
               sql_integer(marked->place.upload));
    sql_change(tx, "INSERT INTO erased_rows (block, marks) VALUES (?, ?)", sql_integer(marked->place.id),
               sql_blob(marked->marks.bytes, marked->marks.length));
}

/* Marks are positions in a block as it is stored. Once the earlier marks are swept, and under the lock,
 * nothing rewrites a block between the search and the commit. */
bool store_remove_agents(struct store *store, const struct caller *caller,
                         const struct stored_dataset *dataset, struct erasure *erasure, struct fault *fault)
{
    AUTO(search_release) struct search search = {.erasure = erasure};
    memcpy(search.digest.key, dataset->key + ID_KEY_BYTES, ID_KEY_BYTES);
    HOLD(dataset_lock(store, dataset->id));
    struct row_selection all = {.range = {dataset->id, INT64_MAX}, .named_only = true};
    if (!sweep_erased_rows(store, dataset->id, fault) ||
        !store_read_rows(store, all, search_block, &search, fault))
        return false;

    struct transaction tx = write_as(store, caller, fault);
    require_live_dataset(&tx, dataset->id);
    for (size_t at = 0; at < search.count; at++)
        commit_marks(&tx, dataset->id, &search.marked[at]);
    sql_change(&tx, "INSERT INTO erasures (dataset, at, type, actor, count) VALUES (?, ?, 'people', ?, ?)",
               sql_text(dataset->name), sql_integer(store_now()), sql_integer(caller->token),
               sql_integer(erasure->agents.count));
    return sql_finish(&tx);
}
