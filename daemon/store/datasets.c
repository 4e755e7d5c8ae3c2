#include "store/internal.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SELECT_DATASETS                                                                                      \
    "SELECT name, id, public, declaration, first_declaration, hash_key, "                                    \
    "(SELECT max(sequence) FROM uploads WHERE dataset = datasets.id), per_period "                           \
    "FROM datasets WHERE deleted_at IS NULL AND " GRANTED("name")

static void refuse_unknown(struct transaction *tx, const char *name)
{
    sql_refuse(
        tx, ERROR_NOT_FOUND,
        "There is no dataset called %s, or this token was not granted it. List the datasets to see which "
        "it can use.",
        name);
}

void require_known_dataset(struct transaction *tx, const struct caller *caller, const char *name)
{
    if (!sql_number(tx, "SELECT 1 FROM datasets WHERE name = ?2 AND " GRANTED("name"), viewer(caller),
                    sql_text(name)))
        refuse_unknown(tx, name);
}

void require_live_dataset(struct transaction *tx, int64_t id)
{
    if (!sql_number(tx, "SELECT 1 FROM datasets WHERE id = ? AND deleted_at IS NULL", sql_integer(id)))
        sql_refuse(tx, ERROR_NOT_FOUND, "The dataset was deleted while this request was under way.");
}

static void read_row(struct transaction *tx, sqlite3_stmt *row, const struct caller *caller,
                     struct stored_dataset *dataset)
{
    *dataset = (struct stored_dataset){
        .id = sqlite3_column_int64(row, 1),
        .is_public = sqlite3_column_int(row, 2),
        .per_period = sqlite3_column_int(row, 7),
        .declaration = column_duplicate(tx, row, 3),
        .first_declaration = column_duplicate(tx, row, 4),
        .uploads = sqlite3_column_int64(row, 6),
    };
    column_copy(tx, row, 0, dataset->name, sizeof dataset->name);
    struct span key = column_bytes(tx, row, 5);
    if (key.length == sizeof dataset->key)
        memcpy(dataset->key, key.bytes, sizeof dataset->key);
    else
        sql_refuse(tx, ERROR_STORAGE, "The key of the dataset %s is damaged.", dataset->name);
    if (!dataset->is_public)
        ledger_read_balance(tx, caller, dataset);
}

void select_dataset(struct transaction *tx, const struct caller *caller, const char *name,
                    struct stored_dataset *dataset)
{
    *dataset = (struct stored_dataset){0};
    sqlite3_stmt *row = sql_query(tx, SELECT_DATASETS " AND name = ?2", viewer(caller), sql_text(name));
    if (sql_next(tx, row))
        read_row(tx, row, caller, dataset);
    else
        refuse_unknown(tx, name);
}

/* Replaces `dataset` with what is stored under its name. That is read before the commit, so that a failure
 * always means that nothing has changed. */
static bool finish_with_dataset(struct transaction *tx, const struct caller *caller,
                                struct stored_dataset *dataset)
{
    char name[NAME_SIZE];
    memcpy(name, dataset->name, sizeof name);
    stored_dataset_release(dataset);
    select_dataset(tx, caller, name, dataset);
    return sql_finish(tx);
}

bool store_read_dataset(struct store *store, const struct caller *caller, const char *name,
                        struct stored_dataset *dataset, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    select_dataset(&tx, caller, name, dataset);
    return sql_finish(&tx);
}

bool store_read_declaration(struct store *store, int64_t dataset, struct buffer *text, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sql_append(&tx, text, "SELECT declaration FROM datasets WHERE id = ?", sql_integer(dataset));
    return sql_finish(&tx);
}

bool store_list_datasets(struct store *store, const struct caller *caller, struct page *page,
                         dataset_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(&tx, SELECT_DATASETS " AND name > coalesce(?2, '') ORDER BY name",
                                  viewer(caller), sql_text(page->after));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);) {
        AUTO(stored_dataset_release) struct stored_dataset dataset;
        read_row(&tx, row, caller, &dataset);
        sql_attempt(&tx, visit(context, &dataset, fault));
    }
    return sql_finish(&tx);
}

void stored_dataset_release(struct stored_dataset *dataset)
{
    free(dataset->declaration);
    free(dataset->first_declaration);
    free(dataset->periods.each);
    sodium_memzero(dataset, sizeof *dataset);
}

void stored_dataset_draft(struct stored_dataset *dataset, const char *name)
{
    *dataset = (struct stored_dataset){0};
    snprintf(dataset->name, sizeof dataset->name, "%s", name);
    randombytes_buf(dataset->key, sizeof dataset->key);
}

static int64_t insert_dataset(struct transaction *tx, const struct caller *caller,
                              const struct stored_dataset *draft)
{
    sql_change(tx,
               "INSERT INTO datasets (name, public, declaration, first_declaration, hash_key, created_at, "
               "per_period) VALUES (?1, ?2, ?3, ?3, ?4, ?5, ?6)",
               sql_text(draft->name), sql_integer(draft->is_public), sql_text(draft->declaration),
               sql_blob(draft->key, sizeof draft->key), sql_integer(store_now()),
               sql_integer(draft->per_period));
    int64_t id = sql_last_id(tx);
    if (!draft->is_public)
        ledger_set_budget(tx, caller, draft->name, draft->budget);
    return id;
}

int64_t put_dataset(struct transaction *tx, const struct caller *caller, const struct stored_dataset *dataset,
                    struct upload *inline_rows)
{
    int64_t id = dataset->id ? dataset->id : insert_dataset(tx, caller, dataset);
    require_live_dataset(tx, id);
    if (inline_rows)
        attach_inline_rows(tx, inline_rows, id);
    return id;
}

bool store_put_dataset(struct store *store, const struct caller *caller, struct stored_dataset *dataset,
                       struct upload *inline_rows, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    put_dataset(&tx, caller, dataset, inline_rows);
    return finish_with_dataset(&tx, caller, dataset);
}

bool store_change_dataset(struct store *store, const struct caller *caller, struct stored_dataset *dataset,
                          const char *declaration, struct amount budget, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    require_live_dataset(&tx, dataset->id);
    sql_change(&tx, "UPDATE datasets SET declaration = ? WHERE id = ?", sql_text(declaration),
               sql_integer(dataset->id));
    if (!dataset->is_public)
        ledger_set_budget(&tx, caller, dataset->name, budget);
    return finish_with_dataset(&tx, caller, dataset);
}

void select_last_dataset(struct transaction *tx, const char *name, struct stored_dataset *last)
{
    *last = (struct stored_dataset){0};
    snprintf(last->name, sizeof last->name, "%s", name);
    ledger_read_balance(tx, NULL, last);
    sqlite3_stmt *row = sql_query(
        tx, "SELECT declaration FROM datasets WHERE name = ? ORDER BY id DESC LIMIT 1", sql_text(name));
    if (sql_next(tx, row))
        last->declaration = column_duplicate(tx, row, 0);
}

bool store_read_deleted_dataset(struct store *store, const char *name, struct stored_dataset *last,
                                struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    select_last_dataset(&tx, name, last);
    return sql_finish(&tx);
}

bool store_delete_dataset(struct store *store, const struct caller *caller,
                          const struct stored_dataset *dataset, struct job_list *cancelled,
                          struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    require_live_dataset(&tx, dataset->id);
    cancel_jobs(&tx, caller, dataset->id, 0, cancelled);
    sql_change(&tx, "UPDATE datasets SET hash_key = NULL, deleted_at = ? WHERE id = ?",
               sql_integer(store_now()), sql_integer(dataset->id));
    return sql_finish(&tx);
}
