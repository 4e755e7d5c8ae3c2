#include "store/maintenance.h"

#include "base/memory.h"
#include "store/folder.h"
#include "store/open_file.h"
#include "store/sql.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A backup until it is whole. It has no name, so however the process ends, nothing is left of it. Only on a
 * file system that cannot do that, such as NFS, does it have one. */
struct draft {
    int folder;
    int file;
    struct buffer name;
};

static void draft_release(struct draft *draft)
{
    if (draft->file >= 0 && draft->name.length)
        unlink(draft->name.bytes);
    if (draft->file >= 0)
        close(draft->file);
    if (draft->folder >= 0)
        close(draft->folder);
    buffer_release(&draft->name);
}

static bool draft_open(const char *path, struct draft *draft, struct fault *fault)
{
    AUTO_FREE char *copy = strdup(path);
    if (!copy)
        return fail_memory(fault);
    draft->folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (draft->folder >= 0)
        draft->file = openat(draft->folder, ".", O_TMPFILE | O_RDWR | O_CLOEXEC, PRIVATE_FILE_MODE);
    if (draft->file < 0 && errno == EOPNOTSUPP) {
        if (!buffer_print(&draft->name, "%s.draft-XXXXXX", path))
            return fail_memory(fault);
        draft->file = mkostemp(draft->name.bytes, O_CLOEXEC);
    }
    return draft->file >= 0 || fail_file(fault, "write the backup", path);
}

/* Never replaces a file. Some file systems have only one of the two ways to do that with a name. */
static bool draft_take_name(const struct draft *draft, const char *path)
{
    if (draft->name.length)
        return renameat2(AT_FDCWD, draft->name.bytes, AT_FDCWD, path, RENAME_NOREPLACE) == 0 ||
               link(draft->name.bytes, path) == 0;
    char unnamed[32];
    snprintf(unnamed, sizeof unnamed, "/proc/self/fd/%d", draft->file);
    return linkat(AT_FDCWD, unnamed, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

/* Whoever opens the copy cannot know what was spent after it was made, nor whether its unfinished jobs were
 * answered. This suits every schema version. */
#define MARK_AS_BACKUP                                                                                       \
    "CREATE TABLE IF NOT EXISTS restored (dataset TEXT PRIMARY KEY, backup_at INTEGER NOT NULL) STRICT;"     \
    "INSERT OR IGNORE INTO restored SELECT DISTINCT dataset, %1$lld FROM ledger;"                            \
    "UPDATE jobs SET state = 'failed', ended_at = %1$lld, tries = max(tries, 1), error = 'conflict', "       \
    "error_detail = 'The job had not ended when a backup was made, and that backup was restored. Running "   \
    "it "                                                                                                    \
    "again could give a second answer for one charge.' WHERE ended_at IS NULL AND epsilon + delta > 0"

static bool copy_database(struct store *store, int file, struct fault *fault)
{
    char mark[sizeof MARK_AS_BACKUP + 64];
    snprintf(mark, sizeof mark, MARK_AS_BACKUP, (long long)store_now());
    struct transaction tx = sql_read(store, fault);
    int result = tx.failed ? SQLITE_OK : open_file_copy(tx.connection->database, file, mark);
    if (result != SQLITE_OK)
        sql_refuse(&tx, ERROR_STORAGE, "The backup could not be written: %s.", sqlite3_errstr(result));
    return sql_finish(&tx);
}

static bool refuse_existing(const char *path, struct fault *fault)
{
    return fail(fault, ERROR_CONFLICT,
                "%s already exists, and a backup never replaces a file. Choose a new name.", path);
}

bool store_backup(struct store *store, const char *path, struct fault *fault)
{
    if (access(path, F_OK) == 0)
        return refuse_existing(path, fault);
    AUTO(draft_release) struct draft draft = {.folder = -1, .file = -1};
    if (!draft_open(path, &draft, fault) || !copy_database(store, draft.file, fault))
        return false;
    if (fsync(draft.file) != 0 || !draft_take_name(&draft, path))
        return errno == EEXIST ? refuse_existing(path, fault) : fail_file(fault, "write the backup", path);
    return fsync(draft.folder) == 0 || fail_file(fault, "sync the folder of", path);
}
