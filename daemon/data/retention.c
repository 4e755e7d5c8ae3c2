#include "data/retention.h"

#include "base/memory.h"
#include "data/removal.h"
#include "log/log.h"
#include "store/erasure.h"

#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct retention {
    struct catalogue *catalogue;
    unsigned seconds;
    sem_t stop;
    pthread_t thread;
};

#define NOT_YET "Rows that are due to go cannot be erased yet. %s"

static bool note_name(void *name, const struct stored_dataset *dataset, struct fault *fault)
{
    (void)fault;
    memcpy(name, dataset->name, NAME_SIZE);
    return true;
}

/* One dataset at a time, since a read that stayed open would keep the log from being emptied. */
static void look(const struct retention *retention)
{
    struct store *store = retention->catalogue->store;
    struct fault fault;
    char name[NAME_SIZE] = "";
    struct page page = {.limit = 1};
    do {
        char after[NAME_SIZE];
        page.after = memcpy(after, name, sizeof after);
        if (!store_list_datasets(store, NULL, &page, note_name, name, &fault)) {
            log_notice(NOT_YET, fault.detail);
            return;
        }
        AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
        if (!(store_read_dataset(store, NULL, name, &dataset, &fault) &&
              removal_of_expired(retention->catalogue, &dataset, &fault)) &&
            fault.code != ERROR_NOT_FOUND)
            log_notice(NOT_YET, fault.detail);
    } while (page.next[0]);
    if (store_owes_erasure(store) && !store_erase(store, &fault))
        log_notice(NOT_YET, fault.detail);
}

static void *keep_looking(void *context)
{
    struct retention *retention = context;
    for (;;) {
        struct timespec next = {.tv_sec = time(NULL) + retention->seconds};
        if (sem_timedwait(&retention->stop, &next) == 0)
            return NULL;
        look(retention);
    }
}

struct retention *retention_start(struct catalogue *catalogue, unsigned seconds, struct fault *fault)
{
    struct retention *retention = NEW(struct retention);
    if (!retention) {
        (void)fail_memory(fault);
        return NULL;
    }
    *retention = (struct retention){.catalogue = catalogue, .seconds = seconds};
    look(retention);
    if (sem_init(&retention->stop, 0, 0) == 0 &&
        pthread_create(&retention->thread, NULL, keep_looking, retention) == 0)
        return retention;
    free(retention);
    fault_set(fault, ERROR_OUT_OF_MEMORY, NULL, "Cannot start the thread that erases old rows.");
    return NULL;
}

void retention_stop(struct retention *retention)
{
    if (!retention)
        return;
    sem_post(&retention->stop);
    pthread_join(retention->thread, NULL);
    sem_destroy(&retention->stop);
    free(retention);
}
