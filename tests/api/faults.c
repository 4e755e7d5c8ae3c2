/* Linked into a second build of the daemon, to fail one chosen allocation or SQLite write.
 *
 * The test and the daemon share the file named by HUSHPICK_FAULTS, which holds a struct plan. Allocations are
 * those of SQLite and, by the linker's --wrap, of our own code, through which Jansson allocates too.
 */
#include <fcntl.h>
#include <sqlite3.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum target {
    TARGET_NONE,
    TARGET_ALLOCATION,
    TARGET_WRITE, /* a write, a sync or a truncation */
    TARGET_SPACE  /* a write, which finds the disk full */
};

static struct plan {
    atomic_int target;
    atomic_int first; /* these count from 1 */
    atomic_int last;
    atomic_int seen;
} * plan;

static bool strikes(enum target target)
{
    if (!plan || plan->target != (int)target)
        return false;
    int number = ++plan->seen;
    return number >= plan->first && number <= plan->last;
}

#define WRAP(type, name, parameters, arguments)                                                              \
    type real_##name parameters __asm__("__real_" #name);                                                    \
    type faulty_##name parameters __asm__("__wrap_" #name);                                                  \
    type faulty_##name parameters                                                                            \
    {                                                                                                        \
        return strikes(TARGET_ALLOCATION) ? NULL : real_##name arguments;                                    \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *old, size_t size), (old, size))
WRAP(char *, strdup, (const char *text), (text))

static sqlite3_mem_methods real_memory;

static void *faulty_sqlite_malloc(int size)
{
    return strikes(TARGET_ALLOCATION) ? NULL : real_memory.xMalloc(size);
}

static void *faulty_sqlite_realloc(void *old, int size)
{
    return strikes(TARGET_ALLOCATION) ? NULL : real_memory.xRealloc(old, size);
}

/* A file's own methods, with three replaced. It lies behind the real file, in the memory that SQLite gave it.
 */
struct shim {
    sqlite3_io_methods faulty;
    const sqlite3_io_methods *real;
};

static sqlite3_vfs *real_vfs;

static const sqlite3_io_methods *real_methods(const sqlite3_file *file)
{
    return ((const struct shim *)file->pMethods)->real;
}

/* A failing disk may take half of a write. */
static int faulty_write(sqlite3_file *file, const void *bytes, int length, sqlite3_int64 offset)
{
    int failure = strikes(TARGET_WRITE)   ? SQLITE_IOERR_WRITE
                  : strikes(TARGET_SPACE) ? SQLITE_FULL
                                          : SQLITE_OK;
    int result = real_methods(file)->xWrite(file, bytes, failure ? length / 2 : length, offset);
    return failure ? failure : result;
}

static int faulty_sync(sqlite3_file *file, int flags)
{
    return strikes(TARGET_WRITE) ? SQLITE_IOERR_FSYNC : real_methods(file)->xSync(file, flags);
}

static int faulty_truncate(sqlite3_file *file, sqlite3_int64 size)
{
    return strikes(TARGET_WRITE) ? SQLITE_IOERR_TRUNCATE : real_methods(file)->xTruncate(file, size);
}

static int faulty_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *granted)
{
    (void)vfs;
    int result = real_vfs->xOpen(real_vfs, name, file, flags, granted);
    if (result != SQLITE_OK)
        return result;
    struct shim *shim = (struct shim *)((char *)file + real_vfs->szOsFile);
    *shim = (struct shim){*file->pMethods, file->pMethods};
    shim->faulty.xWrite = faulty_write;
    shim->faulty.xSync = faulty_sync;
    shim->faulty.xTruncate = faulty_truncate;
    file->pMethods = &shim->faulty;
    return SQLITE_OK;
}

static bool hook_sqlite(void)
{
    if (sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_memory) != SQLITE_OK)
        return false;
    sqlite3_mem_methods memory = real_memory;
    memory.xMalloc = faulty_sqlite_malloc;
    memory.xRealloc = faulty_sqlite_realloc;
    if (sqlite3_config(SQLITE_CONFIG_MALLOC, &memory) != SQLITE_OK || !(real_vfs = sqlite3_vfs_find(NULL)))
        return false;
    static sqlite3_vfs vfs;
    vfs = *real_vfs;
    vfs.zName = "faulty";
    vfs.szOsFile += (int)sizeof(struct shim);
    vfs.xOpen = faulty_open;
    return sqlite3_vfs_register(&vfs, true) == SQLITE_OK;
}

__attribute__((constructor)) static void install(void)
{
    const char *path = getenv("HUSHPICK_FAULTS");
    int file = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    void *shared = mmap(NULL, sizeof *plan, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (shared == MAP_FAILED || !hook_sqlite())
        abort();
    close(file);
    plan = shared;
}
