#include "http/server/pool.h"

#include "base/lock.h"

/* NULL once the pool is stopping and has nothing left. */
static struct task *next_task(struct pool *pool)
{
    HOLD(&pool->lock);
    while (!pool->first && !pool->stopping)
        pthread_cond_wait(&pool->changed, &pool->lock);
    struct task *task = pool->first;
    if (task)
        pool->first = task->next;
    if (!pool->first)
        pool->end = &pool->first;
    return task;
}

static void *work(void *pool)
{
    for (struct task *task = next_task(pool); task; task = next_task(pool))
        task->run(task);
    return NULL;
}

bool pool_start(struct pool *pool, const char *name, size_t thread_count)
{
    *pool = (struct pool){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .end = &pool->first};
    while (pool->thread_count < thread_count &&
           pthread_create(&pool->threads[pool->thread_count], NULL, work, pool) == 0)
        pthread_setname_np(pool->threads[pool->thread_count++], name);
    return pool->thread_count == thread_count;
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
    if (pool->thread_count == 0)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);

    for (size_t at = 0; at < pool->thread_count; at++)
        pthread_join(pool->threads[at], NULL);
}
