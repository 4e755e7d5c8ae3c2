#include "http/server/pool.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct task *first;
    struct task **end;
    bool stopping;
    size_t thread_count;
    pthread_t *threads;
};

/* NULL once the pool is stopping and has nothing left. */
static struct task *next_task(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (!pool->first && !pool->stopping)
        pthread_cond_wait(&pool->changed, &pool->lock);
    struct task *task = pool->first;
    if (task)
        pool->first = task->next;
    if (!pool->first)
        pool->end = &pool->first;
    pthread_mutex_unlock(&pool->lock);
    return task;
}

static void *work(void *pool)
{
    for (struct task *task = next_task(pool); task; task = next_task(pool))
        task->run(task);
    return NULL;
}

struct pool *pool_start(const char *name, size_t thread_count)
{
    struct pool *pool = NEW(struct pool);
    if (!pool)
        return NULL;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    pool->end = &pool->first;
    pool->threads = NEW_ARRAY(pthread_t, thread_count);

    while (pool->threads && pool->thread_count < thread_count &&
           pthread_create(&pool->threads[pool->thread_count], NULL, work, pool) == 0)
        pthread_setname_np(pool->threads[pool->thread_count++], name);
    if (pool->thread_count == thread_count)
        return pool;
    pool_stop(pool);
    return NULL;
}

void pool_submit(struct pool *pool, struct task *task)
{
    task->next = NULL;
    pthread_mutex_lock(&pool->lock);
    *pool->end = task;
    pool->end = &task->next;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->changed);
}

void pool_stop(struct pool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);

    for (size_t at = 0; at < pool->thread_count; at++)
        pthread_join(pool->threads[at], NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
    free(pool->threads);
    free(pool);
}
