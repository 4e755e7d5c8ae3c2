#include "data/retention.h"

#include "base/memory.h"
#include "data/removal.h"
#include "log/log.h"
#include "store/erasure.h"

#include <semaphore.h>
#include <stdlib.h>
#include <time.h>

struct retention {
    struct catalogue *catalogue;
    unsigned seconds;
    sem_t stop;
    pthread_t thread;
};

#define NOT_YET "Rows that are due to go cannot be erased yet. %s"

static bool note_name(void *names, const struct stored_dataset *dataset, struct fault *fault)
{
    return names_add(names, span_of(dataset->name)) != NO_NAME || fail_memory(fault);
}

/* The names come first, since a read that stayed open would keep the log from being emptied. */
static void look(const struct retention *retention)
{
    struct store *store = retention->catalogue->store;
    struct fault fault;
    AUTO(names_release) struct names names = {0};
    if (!store_list_datasets(store, NULL, &(struct page){.limit = UINT32_MAX}, note_name, &names, &fault))
        log_notice(NOT_YET, fault.detail);
    for (uint32_t at = 0; at < names.count; at++) {
        AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
        if (!(store_read_dataset(store, NULL, names_get(&names, at).bytes, &dataset, &fault) &&
              removal_of_expired(retention->catalogue, &dataset, &fault)) &&
            fault.code != ERROR_NOT_FOUND)
            log_notice(NOT_YET, fault.detail);
    }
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
