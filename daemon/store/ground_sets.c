#include "store/ground_sets.h"

#include "store/internal.h"

#include <sodium.h>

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
    struct transaction tx = sql_write(store, fault);
    require_valid_token(&tx, caller);
    sqlite3_stmt *same = sql_query(&tx, "SELECT digest = ? FROM ground_sets WHERE name = ?",
                                   sql_blob(&digest, sizeof digest), sql_text(name));
    *created = !sql_next(&tx, same);
    require_room(&tx, *created ? packed.length : 0);
    if (*created)
        sql_change(&tx,
                   "INSERT INTO ground_sets (name, items, token, created_at, digest, bytes) "
                   "VALUES (?, ?, ?, ?, ?, ?)",
                   sql_text(name), sql_integer(items), sql_integer(caller->token), sql_integer(store_now()),
                   sql_blob(&digest, sizeof digest), sql_blob(packed.bytes, packed.length));
    else if (!sqlite3_column_int(same, 0))
        sql_refuse(&tx, ERROR_CONFLICT,
                   "The ground set %s already holds other items, and a ground set never changes. Store these "
                   "under another name.",
                   name);
    return sql_finish(&tx);
}

bool store_read_ground_set(struct store *store, const char *name, struct buffer *packed, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(&tx, "SELECT bytes FROM ground_sets WHERE name = ?", sql_text(name));
    if (sql_next(&tx, row))
        column_append(&tx, row, 0, packed);
    else
        sql_refuse(
            &tx, ERROR_NOT_FOUND,
            "There is no ground set called %s. Upload it first, or list the ground sets to see their names.",
            name);
    return sql_finish(&tx);
}

bool store_list_ground_sets(struct store *store, struct page *page, ground_set_visitor *visit, void *context,
                            struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row =
        sql_query(&tx, "SELECT name, items FROM ground_sets WHERE name > coalesce(?, '') ORDER BY name",
                  sql_text(page->after));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);) {
        struct stored_ground_set set = {column_text(&tx, row, 0), (uint32_t)sqlite3_column_int64(row, 1)};
        sql_attempt(&tx, visit(context, &set, fault));
    }
    return sql_finish(&tx);
}
