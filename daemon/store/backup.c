#include "store/maintenance.h"

#include "base/memory.h"
#include "store/folder.h"
#include "store/sql.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* One step copies everything: a copy in several would start again at each of the daemon's commits. */
static int copy_pages(sqlite3 *from, sqlite3 *into)
{
    int result = sqlite3_exec(into, "PRAGMA journal_mode = OFF", NULL, NULL, NULL);
    if (result != SQLITE_OK)
        return result;
    sqlite3_backup *backup = sqlite3_backup_init(into, "main", from, "main");
    if (!backup)
        return sqlite3_errcode(into);
    int step = sqlite3_backup_step(backup, -1);
    result = sqlite3_backup_finish(backup);
    return step == SQLITE_DONE ? result : step;
}

static bool copy_database(struct store *store, const char *draft, struct fault *fault)
{
    struct connection *copy = connection_open(draft, fault);
    if (!copy)
        return false;
    struct transaction tx = sql_read(store, fault);
    int result = tx.failed ? SQLITE_OK : copy_pages(tx.connection->database, copy->database);
    if (result != SQLITE_OK)
        sql_refuse(&tx, ERROR_STORAGE, "The backup could not be written: %s.", sqlite3_errstr(result));
    connection_close(copy);
    return sql_finish(&tx);
}

static bool refuse_existing(const char *path, struct fault *fault)
{
    return fail(fault, ERROR_CONFLICT,
                "%s already exists, and a backup never replaces a file. Choose a new name.", path);
}

static bool publish(const char *draft, const char *path, struct fault *fault)
{
    /* Some file systems have only one of the two ways to take a name without replacing a file. */
    if (renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_NOREPLACE) != 0 &&
        (link(draft, path) != 0 || unlink(draft) != 0))
        return errno == EEXIST ? refuse_existing(path, fault) : fail_file(fault, "write the backup", path);
    AUTO_FREE char *copy = realpath(path, NULL);
    int folder = copy ? open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    bool synced = (folder >= 0 && fsync(folder) == 0) || fail_file(fault, "sync the folder of", path);
    if (folder >= 0)
        close(folder);
    return synced;
}

bool store_backup(struct store *store, const char *path, struct fault *fault)
{
    if (access(path, F_OK) == 0)
        return refuse_existing(path, fault);
    AUTO(buffer_release) struct buffer draft = {0};
    if (!buffer_print(&draft, "%s%s.XXXXXX", path[0] == '/' ? "" : "./", path))
        return fail_memory(fault);
    int file = mkostemp(draft.bytes, O_CLOEXEC);
    if (file < 0)
        return fail_file(fault, "write the backup", path);
    bool whole = copy_database(store, draft.bytes, fault) &&
                 (fsync(file) == 0 || fail_file(fault, "write the backup", path)) &&
                 publish(draft.bytes, path, fault);
    close(file);
    if (!whole)
        unlink(draft.bytes);
    return whole;
}
