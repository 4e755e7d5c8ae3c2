#include "store/ground_sets.h"

#include "store/internal.h"

#include <sodium.h>

enum {
    NAME_ROW_BYTES = 256 /* which a name takes for good, even when its items are deleted */
};

struct ground_set_digest ground_set_digest(struct span packed)
{
    struct ground_set_digest digest;
    crypto_generichash((unsigned char *)digest.bytes, sizeof digest.bytes,
                       (const unsigned char *)packed.bytes, packed.length, NULL, 0);
    return digest;
}

bool store_put_ground_set(struct store *store, const struct caller *caller, const char *name, uint32_t items,
                          struct span packed, bool *created, struct fault *fault)
{
    struct ground_set_digest digest = ground_set_digest(packed);
    struct transaction tx = write_as(store, caller, fault);
    sqlite3_stmt *same =
        sql_query(&tx, "SELECT digest = ? FROM ground_sets WHERE name = ? AND deleted_at IS NULL",
                  sql_blob(&digest, sizeof digest), sql_text(name));
    *created = !sql_next(&tx, same);
    if (*created) {
        int64_t names = sql_number(&tx, "SELECT count(*) FROM ground_sets WHERE token = ? AND name != ?",
                                   sql_integer(caller->token), sql_text(name));
        require_quota(&tx, caller, packed.length + (size_t)names * NAME_ROW_BYTES);
        sql_change(&tx,
                   "INSERT INTO ground_sets (name, items, token, created_at, digest, bytes) "
                   "VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (name) DO UPDATE SET items = ?2, token = ?3, "
                   "created_at = ?4, digest = ?5, bytes = ?6, generation = generation + 1, deleted_at = NULL",
                   sql_text(name), sql_integer(items), sql_integer(caller->token), sql_integer(store_now()),
                   sql_blob(&digest, sizeof digest), sql_blob(packed.bytes, packed.length));
    } else if (!sqlite3_column_int(same, 0)) {
        sql_refuse(&tx, ERROR_CONFLICT,
                   "The ground set %s already holds other items, and a ground set never changes. Store these "
                   "under another name, or delete it first.",
                   name);
    }
    return sql_finish(&tx);
}

static void refuse_unknown(struct transaction *tx, const char *name)
{
    sql_refuse(
        tx, ERROR_NOT_FOUND,
        "There is no ground set called %s. Upload it first, or list the ground sets to see their names.",
        name);
}

static int64_t select_generation(struct transaction *tx, const char *name)
{
    sqlite3_stmt *row = sql_query(tx,
                                  "SELECT generation FROM ground_sets INDEXED BY ground_sets_in_use WHERE "
                                  "name = ? AND deleted_at IS NULL",
                                  sql_text(name));
    if (sql_next(tx, row))
        return sqlite3_column_int64(row, 0);
    refuse_unknown(tx, name);
    return 0;
}

void require_ground_set(struct transaction *tx, const char *name, int64_t generation)
{
    if (select_generation(tx, name) != generation)
        sql_refuse(tx, ERROR_NOT_FOUND, "The ground set %s was deleted, and the name now holds other items.",
                   name);
}

bool store_delete_ground_set(struct store *store, const struct caller *caller, const char *name,
                             struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    struct sql_value generation = sql_integer(select_generation(&tx, name));
    if (caller->role != ROLE_OWNER &&
        sql_number(
            &tx,
            "SELECT EXISTS (SELECT 1 FROM ground_sets WHERE name = ?1 AND token != ?3) OR EXISTS "
            "(SELECT 1 FROM jobs WHERE ground_set = ?1 AND ground_set_generation = ?2 AND token != ?3)",
            sql_text(name), generation, sql_integer(caller->token)))
        sql_refuse(
            &tx, ERROR_FORBIDDEN,
            "Another token stored the ground set %s, or has run a job on it, so only an owner can delete it.",
            name);
    if (sql_number(&tx, "SELECT 1 FROM jobs WHERE ended_at IS NULL AND ground_set = ?", sql_text(name)))
        sql_refuse(&tx, ERROR_CONFLICT,
                   "A job on the ground set %s has not ended. Wait for it, or cancel it.", name);
    sql_change(&tx, "UPDATE ground_sets SET bytes = x'', deleted_at = ? WHERE name = ?",
               sql_integer(store_now()), sql_text(name));
    return sql_finish(&tx);
}

bool store_find_ground_set(struct store *store, const char *name, int64_t *generation, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    *generation = select_generation(&tx, name);
    return sql_finish(&tx);
}

bool store_read_ground_set(struct store *store, const char *name, int64_t generation, struct buffer *packed,
                           struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_ground_set(&tx, name, generation);
    sql_append(&tx, packed, "SELECT bytes FROM ground_sets WHERE name = ?", sql_text(name));
    return sql_finish(&tx);
}

bool store_list_ground_sets(struct store *store, struct page *page, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *rows =
        sql_query(&tx,
                  "SELECT name, json_object('name', name, 'items', items, 'bytes', length(bytes), "
                  "'by', (SELECT name FROM tokens WHERE id = token)) FROM ground_sets "
                  "WHERE deleted_at IS NULL AND name > coalesce(?, '') ORDER BY name",
                  sql_text(page->after));
    sql_fill_page(&tx, rows, page);
    return sql_finish(&tx);
}
