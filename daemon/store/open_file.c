#include "store/open_file.h"

#include "base/file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define VFS_NAME "open-file"
#define NO_JOURNAL "PRAGMA journal_mode = OFF"
#define HEADER_VERSIONS_AT 18

struct open_file {
    sqlite3_file base;
    int descriptor;
};

static int descriptor_of(const sqlite3_file *file)
{
    return ((const struct open_file *)file)->descriptor;
}

static int read_at(sqlite3_file *file, void *into, int length, sqlite3_int64 offset)
{
    memset(into, 0, (size_t)length);
    ssize_t got = pread(descriptor_of(file), into, (size_t)length, offset);
    return got == length ? SQLITE_OK : got < 0 ? SQLITE_IOERR_READ : SQLITE_IOERR_SHORT_READ;
}

static int write_at(sqlite3_file *file, const void *bytes, int length, sqlite3_int64 offset)
{
    if (lseek(descriptor_of(file), offset, SEEK_SET) == offset &&
        write_all(descriptor_of(file), (struct span){bytes, (size_t)length}))
        return SQLITE_OK;
    return errno == ENOSPC ? SQLITE_FULL : SQLITE_IOERR_WRITE;
}

static int truncate_to(sqlite3_file *file, sqlite3_int64 size)
{
    return ftruncate(descriptor_of(file), size) == 0 ? SQLITE_OK : SQLITE_IOERR_TRUNCATE;
}

static int measure(sqlite3_file *file, sqlite3_int64 *size)
{
    *size = lseek(descriptor_of(file), 0, SEEK_END);
    return *size >= 0 ? SQLITE_OK : SQLITE_IOERR_FSTAT;
}

/* Zero is also "no special property", and "the default sector size". */
static int do_nothing(sqlite3_file *file)
{
    (void)file;
    return SQLITE_OK;
}

static int do_nothing_at(sqlite3_file *file, int level)
{
    (void)level;
    return do_nothing(file);
}

static int is_reserved(sqlite3_file *file, int *reserved)
{
    *reserved = 0;
    return do_nothing(file);
}

static int control(sqlite3_file *file, int operation, void *argument)
{
    (void)file, (void)operation, (void)argument;
    return SQLITE_NOTFOUND;
}

static const sqlite3_io_methods METHODS = {
    .iVersion = 1,
    .xClose = do_nothing,
    .xRead = read_at,
    .xWrite = write_at,
    .xTruncate = truncate_to,
    .xSync = do_nothing_at,
    .xFileSize = measure,
    .xLock = do_nothing_at,
    .xUnlock = do_nothing_at,
    .xCheckReservedLock = is_reserved,
    .xFileControl = control,
    .xSectorSize = do_nothing,
    .xDeviceCharacteristics = do_nothing,
};

static int open_main_file(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *granted)
{
    (void)name;
    *(struct open_file *)file = (struct open_file){.descriptor = *(const int *)vfs->pAppData};
    if (!(flags & SQLITE_OPEN_MAIN_DB))
        return SQLITE_CANTOPEN;
    if (granted)
        *granted = flags;
    file->pMethods = &METHODS;
    return SQLITE_OK;
}

static int find_no_file(sqlite3_vfs *vfs, const char *name, int flags, int *found)
{
    (void)vfs, (void)name, (void)flags;
    *found = 0;
    return SQLITE_OK;
}

/* One step copies everything: a copy in several would start again at each of the daemon's commits. */
static int copy_pages(sqlite3 *from, sqlite3 *into)
{
    int result = sqlite3_exec(into, NO_JOURNAL, NULL, NULL, NULL);
    if (result != SQLITE_OK)
        return result;
    sqlite3_backup *backup = sqlite3_backup_init(into, "main", from, "main");
    if (!backup)
        return sqlite3_errcode(into);
    int step = sqlite3_backup_step(backup, -1);
    result = sqlite3_backup_finish(backup);
    return step == SQLITE_DONE ? result : step;
}

/* The copy has its source's header, whose two version bytes ask for a write-ahead log. */
static int amend(sqlite3 *copy, int file, const char *script)
{
    if (pwrite(file, "\1\1", 2, HEADER_VERSIONS_AT) != 2)
        return SQLITE_IOERR_WRITE;
    int result = sqlite3_exec(copy, NO_JOURNAL, NULL, NULL, NULL);
    return result == SQLITE_OK ? sqlite3_exec(copy, script, NULL, NULL, NULL) : result;
}

int open_file_copy(sqlite3 *from, int file, const char *script)
{
    const sqlite3_vfs *usual = sqlite3_vfs_find(NULL);
    if (!usual)
        return SQLITE_NOMEM;
    sqlite3_vfs vfs = *usual;
    vfs.zName = VFS_NAME;
    vfs.szOsFile = sizeof(struct open_file);
    vfs.pAppData = &file;
    vfs.xOpen = open_main_file;
    vfs.xAccess = find_no_file;
    int result = sqlite3_vfs_register(&vfs, 0);
    for (int pass = 0; pass < 2 && result == SQLITE_OK; pass++) {
        sqlite3 *copy = NULL;
        result = sqlite3_open_v2("/" VFS_NAME, &copy, SQLITE_OPEN_READWRITE, VFS_NAME);
        if (result == SQLITE_OK)
            result = pass == 0 ? copy_pages(from, copy) : amend(copy, file, script);
        sqlite3_close(copy);
    }
    sqlite3_vfs_unregister(&vfs);
    return result;
}
