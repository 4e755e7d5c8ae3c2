/* Recognises our database, and brings it to this release's schema. */
#include "store/internal.h"

#include "base/embedded.h"
#include "store/folder.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

extern const struct embedded_files sql_migrations;

enum {
    APPLICATION_ID = 0x48757368, /* "Hush" */
    HEADER_BYTES = 100,
    HEADER_VERSION_AT = 60,
    HEADER_APPLICATION_AT = 68
};

static bool recognise(const char *path, int64_t application, int64_t version, struct fault *fault)
{
    if (application != APPLICATION_ID || version < 1)
        return fail(fault, ERROR_STORAGE,
                    "%s is not a hushpick database, and was left untouched. Move it away, or choose another "
                    "folder with --state-dir.",
                    path);
    if ((uint64_t)version > sql_migrations.count)
        return fail(
            fault, ERROR_STORAGE,
            "%s was written by a newer hushpick (schema version %lld; this one knows up to %zu), and was "
            "left untouched. Upgrade hushpick.",
            path, (long long)version, sql_migrations.count);
    return true;
}

static int32_t header_field(const unsigned char *header, size_t at)
{
    uint32_t field = 0;
    memcpy(&field, header + at, sizeof field);
    return (int32_t)be32toh(field);
}

static bool inspect(int file, const char *path, enum store_mode mode, struct fault *fault)
{
    unsigned char header[HEADER_BYTES] = {0};
    ssize_t length = pread(file, header, sizeof header, 0);
    if (length < 0)
        return fail_file(fault, "read", path);
    bool fresh = length == 0 && mode == STORE_SERVE;
    if (!fresh && !recognise(path, header_field(header, HEADER_APPLICATION_AT),
                             header_field(header, HEADER_VERSION_AT), fault))
        return false;
    /* A restored backup may have come with a wider mode. SQLite gives its side files this one's. */
    return mode == STORE_VISIT || fchmod(file, PRIVATE_FILE_MODE) == 0 || fail_file(fault, "protect", path);
}

bool schema_inspect_file(const char *path, enum store_mode mode, struct fault *fault)
{
    int file = open(path, O_RDWR | O_CLOEXEC | (mode == STORE_SERVE ? O_CREAT : 0), PRIVATE_FILE_MODE);
    if (file < 0)
        return fail_file(fault, "open the database", path);
    bool ours = inspect(file, path, mode, fault);
    close(file);
    return ours;
}

static void migrate(struct transaction *tx, size_t version)
{
    for (; version < sql_migrations.count; version++)
        sql_script(tx, sql_migrations.files[version].bytes);
    char stamp[128];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %zu", APPLICATION_ID,
             version);
    sql_script(tx, stamp);
}

/* The mode can be changed only outside a transaction. */
static bool use_wal(struct store *store, struct fault *fault)
{
    struct transaction bare = {store, store->writer, .fault = fault};
    sql_script(&bare, "PRAGMA journal_mode = WAL");
    if (!sql_number(&bare, "SELECT journal_mode = ? FROM pragma_journal_mode", sql_text("wal")))
        sql_refuse(&bare, ERROR_STORAGE, "%s cannot have a write-ahead log. Use a local disk.", store->path);
    return !bare.failed;
}

/* The header is read again here because a newer version may stand only in the log. A new database gets its
 * schema before it gets a log, so that the file's own header always names the application. */
bool schema_prepare(struct store *store, enum store_mode mode, struct fault *fault)
{
    struct transaction tx = mode == STORE_SERVE ? sql_write(store, fault) : sql_read(store, fault);
    int64_t application = sql_scalar(&tx, sql_start(&tx, "PRAGMA application_id", NULL));
    int64_t version = sql_scalar(&tx, sql_start(&tx, "PRAGMA user_version", NULL));
    if (application || version)
        sql_attempt(&tx, recognise(store->path, application, version, fault));
    store->schema_version = mode == STORE_VISIT ? (size_t)version : sql_migrations.count;
    if ((uint64_t)version < store->schema_version)
        migrate(&tx, (size_t)version);
    return sql_finish(&tx) && (mode == STORE_VISIT || use_wal(store, fault));
}

bool store_is_outdated(const struct store *store)
{
    return store->schema_version < sql_migrations.count;
}

struct transaction schema_try_upgrade(struct store *store, struct fault *fault)
{
    if (!folder_lock(store->folder)) {
        fault_set(fault, ERROR_CONFLICT, NULL,
                  "An older hushpickd is serving %s. Restart it to upgrade the database, and check then.",
                  store->path);
        return (struct transaction){.store = store, .fault = fault, .failed = true};
    }
    struct transaction tx = sql_write(store, fault);
    migrate(&tx, store->schema_version);
    return tx;
}

void schema_compare(struct transaction *tx)
{
    struct transaction model = {.fault = tx->fault};
    sql_attempt(tx, (model.connection = connection_open(":memory:", tx->fault)) != NULL);
    if (!model.connection)
        return;
    migrate(&model, 0);
    sqlite3_stmt *part = sql_start(&model, "SELECT type, name, sql FROM sqlite_schema", NULL);
    while (!tx->failed && sql_next(&model, part)) {
        const char *type = column_text(&model, part, 0);
        const char *name = column_text(&model, part, 1);
        const char *text = column_text(&model, part, 2);
        if (!model.failed &&
            !sql_number(tx, "SELECT 1 FROM sqlite_schema WHERE name = ? AND coalesce(sql, '') = ?",
                        sql_text(name), sql_text(text)))
            sql_refuse(tx, ERROR_STORAGE, "The %s %s is missing from the schema, or was altered.", type,
                       name);
    }
    tx->failed |= model.failed;
    connection_close(model.connection);
}
