#include "store/internal.h"

#include "base/memory.h"
#include "store/folder.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

int64_t store_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static bool open_database(struct store *store, const char *folder, enum store_mode mode, struct fault *fault)
{
    /* A relative path must not begin with "file:", which SQLite could take for a URI. */
    struct buffer path = {0};
    if (!buffer_print(&path, "%s%s/" STORE_FILE, folder[0] == '/' || folder[0] == '.' ? "" : "./", folder))
        return fail_memory(fault);
    store->path = path.bytes;
    if (!schema_inspect_file(store->path, mode, fault))
        return false;
    store->writer = connection_open(store->path, fault);
    if (!store->writer || !schema_prepare(store, mode, fault))
        return false;
    /* The database is ours, so the last connection to close may fold the log into it. */
    sqlite3_db_config(store->writer->database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    return true;
}

struct store *store_open(const char *folder, enum store_mode mode, struct fault *fault)
{
    struct store *store = NEW(struct store);
    if (!store) {
        (void)fail_memory(fault);
        return NULL;
    }
    store->writing = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    store->lending = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    for (size_t at = 0; at < COUNT_OF(store->dataset_locks); at++)
        store->dataset_locks[at] = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    store->folder = folder_open(folder, mode, fault);
    if (store->folder < 0 || !open_database(store, folder, mode, fault)) {
        store_close(store);
        return NULL;
    }
    /* On a full disk the daemon must still start and answer reads. The erasure then stays owed. */
    if (mode == STORE_SERVE)
        erase_abandoned(store, EVERY_DATASET);
    return store;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    while (store->idle_readers) {
        struct connection *reader = store->idle_readers;
        store->idle_readers = reader->next;
        connection_close(reader);
    }
    connection_close(store->writer);
    if (store->folder >= 0)
        close(store->folder);
    free(store->path);
    free(store);
}
