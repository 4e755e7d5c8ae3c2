#include "store/public_files.h"

#include "store/internal.h"

#include <sodium.h>

enum {
    NAME_ROW_BYTES = 256 /* which a ground set's name takes for good, even when its items are deleted */
};

/* Each statement takes a name first. */
static const struct {
    const char *noun, *advice;
    const char *version, *has_digest, *bytes, *list, *is_in_use, *delete;
} KINDS[FILE_KIND_COUNT] = {
    [FILE_GROUND_SET].noun = "ground set",
    [FILE_GROUND_SET].advice = "Upload it first, or",
    [FILE_GROUND_SET].version = "SELECT generation FROM ground_sets INDEXED BY ground_sets_in_use "
                                "WHERE name = ? AND deleted_at IS NULL",
    [FILE_GROUND_SET].has_digest =
        "SELECT digest = ?2 FROM ground_sets WHERE name = ?1 AND deleted_at IS NULL",
    [FILE_GROUND_SET].bytes = "SELECT bytes FROM ground_sets WHERE name = ?",
    [FILE_GROUND_SET].list = "SELECT name, json_object('name', name, 'items', items, 'bytes', length(bytes), "
                             "'by', (SELECT name FROM tokens WHERE id = token)) FROM ground_sets "
                             "WHERE deleted_at IS NULL AND name > coalesce(?, '') ORDER BY name",
    [FILE_GROUND_SET].is_in_use = "SELECT 1 FROM jobs WHERE ended_at IS NULL AND ground_set = ?",
    [FILE_GROUND_SET].delete = "UPDATE ground_sets SET bytes = x'', deleted_at = ?2 WHERE name = ?1",

    [FILE_NETWORK].noun = "network",
    [FILE_NETWORK].advice = "The owner can store one;",
    [FILE_NETWORK].version = "SELECT id FROM networks WHERE name = ?",
    [FILE_NETWORK].has_digest = "SELECT digest = ?2 FROM networks WHERE name = ?1",
    [FILE_NETWORK].bytes = "SELECT bytes FROM networks WHERE name = ?",
    [FILE_NETWORK].list = "SELECT name, summary FROM networks WHERE name > coalesce(?, '') ORDER BY name",
    [FILE_NETWORK].is_in_use =
        "SELECT 1 FROM jobs CROSS JOIN job_bodies ON job = number WHERE ended_at IS NULL AND ? IN "
        "(body ->> 'network', body ->> '$.objective.network', body ->> '$.measure.network')",
    [FILE_NETWORK].delete = "DELETE FROM networks WHERE name = ?",
};

struct file_digest file_digest(struct span packed)
{
    struct file_digest digest;
    crypto_generichash((unsigned char *)digest.bytes, sizeof digest.bytes,
                       (const unsigned char *)packed.bytes, packed.length, NULL, 0);
    return digest;
}

static bool is_new(struct transaction *tx, enum file_kind kind, const char *name, struct file_digest digest)
{
    sqlite3_stmt *same =
        sql_query(tx, KINDS[kind].has_digest, sql_text(name), sql_blob(&digest, sizeof digest));
    if (!sql_next(tx, same))
        return true;
    if (!sqlite3_column_int(same, 0))
        sql_refuse(
            tx, ERROR_CONFLICT,
            "There is already another %s called %s, and a %s never changes. Store this one under another "
            "name, or delete that first.",
            KINDS[kind].noun, name, KINDS[kind].noun);
    return false;
}

bool store_put_ground_set(struct store *store, const struct caller *caller, const char *name, uint32_t items,
                          struct span packed, bool *created, struct fault *fault)
{
    struct file_digest digest = file_digest(packed);
    struct transaction tx = write_as(store, caller, fault);
    *created = is_new(&tx, FILE_GROUND_SET, name, digest);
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
    }
    return sql_finish(&tx);
}

bool store_put_network(struct store *store, const struct caller *caller, const char *name,
                       const char *summary, struct span packed, bool *created, struct fault *fault)
{
    struct file_digest digest = file_digest(packed);
    struct transaction tx = write_as(store, caller, fault);
    *created = is_new(&tx, FILE_NETWORK, name, digest);
    if (*created) {
        require_room(&tx, packed.length);
        sql_change(&tx, "INSERT INTO networks (name, summary, digest, bytes) VALUES (?, ?, ?, ?)",
                   sql_text(name), sql_text(summary), sql_blob(&digest, sizeof digest),
                   sql_blob(packed.bytes, packed.length));
    }
    return sql_finish(&tx);
}

static int64_t select_version(struct transaction *tx, enum file_kind kind, const char *name)
{
    sqlite3_stmt *row = sql_query(tx, KINDS[kind].version, sql_text(name));
    if (sql_next(tx, row))
        return sqlite3_column_int64(row, 0);
    sql_refuse(tx, ERROR_NOT_FOUND, "There is no %s called %s. %s list the %ss to see their names.",
               KINDS[kind].noun, name, KINDS[kind].advice, KINDS[kind].noun);
    return 0;
}

void require_file(struct transaction *tx, struct public_file file)
{
    if (file.name && select_version(tx, file.kind, file.name) != file.version)
        sql_refuse(tx, ERROR_NOT_FOUND, "The %s %s was deleted, and another now has its name.",
                   KINDS[file.kind].noun, file.name);
}

bool store_delete_file(struct store *store, const struct caller *caller, enum file_kind kind,
                       const char *name, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    struct sql_value version = sql_integer(select_version(&tx, kind, name));
    if (caller->role != ROLE_OWNER &&
        (kind != FILE_GROUND_SET ||
         sql_number(
             &tx,
             "SELECT EXISTS (SELECT 1 FROM ground_sets WHERE name = ?1 AND token != ?3) OR EXISTS "
             "(SELECT 1 FROM jobs WHERE ground_set = ?1 AND ground_set_generation = ?2 AND token != ?3)",
             sql_text(name), version, sql_integer(caller->token))))
        sql_refuse(&tx, ERROR_FORBIDDEN,
                   "Another token stored the %s %s, or has run a job on it, so only an owner can delete it.",
                   KINDS[kind].noun, name);
    if (sql_number(&tx, KINDS[kind].is_in_use, sql_text(name)))
        sql_refuse(&tx, ERROR_CONFLICT, "A job on the %s %s has not ended. Wait for it, or cancel it.",
                   KINDS[kind].noun, name);
    sql_change(&tx, KINDS[kind].delete, sql_text(name), sql_integer(store_now()));
    return sql_finish(&tx);
}

bool store_find_file(struct store *store, struct public_file *file, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    file->version = select_version(&tx, file->kind, file->name);
    return sql_finish(&tx);
}

bool store_read_file(struct store *store, struct public_file file, struct buffer *packed, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_file(&tx, file);
    sql_append(&tx, packed, KINDS[file.kind].bytes, sql_text(file.name));
    return sql_finish(&tx);
}

bool store_list_files(struct store *store, enum file_kind kind, struct page *page, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sql_fill_page(&tx, sql_query(&tx, KINDS[kind].list, sql_text(page->after)), page);
    return sql_finish(&tx);
}

bool store_describe_network(struct store *store, const char *name, struct buffer *summary,
                            struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sql_append(&tx, summary, "SELECT summary FROM networks WHERE id = ?",
               sql_integer(select_version(&tx, FILE_NETWORK, name)));
    return sql_finish(&tx);
}
