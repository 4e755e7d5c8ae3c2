#include "store/networks.h"

#include "store/ground_sets.h"
#include "store/internal.h"

bool store_put_network(struct store *store, const struct caller *caller, const char *name,
                       const char *summary, struct span packed, bool *created, struct fault *fault)
{
    struct ground_set_digest digest = ground_set_digest(packed);
    struct transaction tx = write_as(store, caller, fault);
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

static int64_t select_id(struct transaction *tx, const char *name)
{
    int64_t id = sql_number(tx, "SELECT id FROM networks WHERE name = ?", sql_text(name));
    if (!id)
        sql_refuse(
            tx, ERROR_NOT_FOUND,
            "There is no network called %s. The owner can store one; list the networks to see their names.",
            name);
    return id;
}

bool store_delete_network(struct store *store, const struct caller *caller, const char *name,
                          struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    select_id(&tx, name);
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
    *id = select_id(&tx, name);
    if (summary)
        sql_append(&tx, summary, "SELECT summary FROM networks WHERE id = ?", sql_integer(*id));
    return sql_finish(&tx);
}

bool store_read_network(struct store *store, int64_t id, struct buffer *packed, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    if (!sql_append(&tx, packed, "SELECT bytes FROM networks WHERE id = ?", sql_integer(id)))
        sql_refuse(&tx, ERROR_NOT_FOUND, "The network has just been deleted.");
    return sql_finish(&tx);
}

bool store_list_networks(struct store *store, struct page *page, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row =
        sql_query(&tx, "SELECT name, summary FROM networks WHERE name > coalesce(?, '') ORDER BY name",
                  sql_text(page->after));
    sql_fill_page(&tx, row, page);
    return sql_finish(&tx);
}
