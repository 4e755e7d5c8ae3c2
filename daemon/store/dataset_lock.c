#include "store/internal.h"

static struct dataset_lock **link_to(struct store *store, int64_t dataset)
{
    struct dataset_lock **link = &store->locks;
    while (*link && (*link)->dataset != dataset)
        link = &(*link)->next;
    return link;
}

void dataset_lock(struct store *store, int64_t dataset, struct dataset_lock *lock)
{
    pthread_mutex_lock(&store->locking);
    while (*link_to(store, dataset))
        pthread_cond_wait(&store->unlocked, &store->locking);
    *lock = (struct dataset_lock){store, dataset, store->locks};
    store->locks = lock;
    pthread_mutex_unlock(&store->locking);
}

void dataset_unlock(struct dataset_lock *lock)
{
    struct store *store = lock->store;
    if (!store)
        return;
    pthread_mutex_lock(&store->locking);
    *link_to(store, lock->dataset) = lock->next;
    pthread_cond_broadcast(&store->unlocked);
    pthread_mutex_unlock(&store->locking);
}
