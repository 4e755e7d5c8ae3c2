#include "store/networks.h"

#include "store/ground_sets.h"
#include "store/internal.h"

bool store_put_network(struct store *store, const struct caller *caller, const char *name,
                       const char *summary, struct span packed, bool *created, struct fault *fault)
{
    struct ground_set_digest digest = ground_set_digest(packed);
    struct transaction tx = sql_write(store, fault);
    require_valid_token(&tx, caller);
    sqlite3_stmt *same = sql_query(&tx, "SELECT digest = ? FROM networks WHERE name = ?",
                                   sql_blob(&digest, sizeof digest), sql_text(name));
    *created = !sql_next(&tx, same);
    if (*created) {
        require_room(&tx, packed.length);
        sql_change(&tx, "INSERT INTO networks (name, summary, digest, bytes) VALUES (?, ?, ?, ?)",
                   sql_text(name), sql_text(summary), sql_blob(&digest, sizeof digest),
                   sql_blob(packed.bytes, packed.length));
    } else if (!sqlite3_column_int(same, 0)) {
        sql_refuse(&tx, ERROR_CONFLICT,
                   "There is already another network called %s, and a network never changes. Store this one "
                   "under another name, or delete that first.",
                   name);
    }
    return sql_finish(&tx);
}

static sqlite3_stmt *select_network(struct transaction *tx, const char *name)
{
    sqlite3_stmt *row = sql_query(tx, "SELECT id, summary FROM networks WHERE name = ?", sql_text(name));
    if (!sql_next(tx, row))
        sql_refuse(
            tx, ERROR_NOT_FOUND,
            "There is no network called %s. The owner can store one; list the networks to see their names.",
            name);
    return row;
}

bool store_delete_network(struct store *store, const struct caller *caller, const char *name,
                          struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    require_valid_token(&tx, caller);
    sqlite3_reset(select_network(&tx, name));
    if (sql_number(&tx,
                   "SELECT 1 FROM jobs CROSS JOIN job_bodies ON job = number WHERE ended_at IS NULL AND ? IN "
                   "(body ->> 'network', body ->> '$.objective.network', body ->> '$.measure.network')",
                   sql_text(name)))
        sql_refuse(&tx, ERROR_CONFLICT, "A job on the network %s has not ended. Wait for it, or cancel it.",
                   name);
    sql_change(&tx, "DELETE FROM networks WHERE name = ?", sql_text(name));
    return sql_finish(&tx);
}

bool store_find_network(struct store *store, const char *name, int64_t *id, struct buffer *summary,
                        struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = select_network(&tx, name);
    *id = sqlite3_column_int64(row, 0);
    if (summary)
        column_append(&tx, row, 1, summary);
    return sql_finish(&tx);
}

bool store_read_network(struct store *store, int64_t id, struct buffer *packed, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row = sql_query(&tx, "SELECT bytes FROM networks WHERE id = ?", sql_integer(id));
    if (!sql_next(&tx, row))
        sql_refuse(&tx, ERROR_NOT_FOUND, "The network has just been deleted.");
    column_append(&tx, row, 0, packed);
    return sql_finish(&tx);
}

bool store_list_networks(struct store *store, struct page *page, network_visitor *visit, void *context,
                         struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row =
        sql_query(&tx, "SELECT name, summary FROM networks WHERE name > coalesce(?, '') ORDER BY name",
                  sql_text(page->after));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);)
        sql_attempt(&tx, visit(context, column_bytes(&tx, row, 1), fault));
    return sql_finish(&tx);
}
