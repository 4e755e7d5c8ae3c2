/* Threads that run tasks in the order of their arrival, so that the event loop never blocks. */
#ifndef HTTP_SERVER_POOL_H
#define HTTP_SERVER_POOL_H

#include "base/attributes.h"

#include <pthread.h>
#include <stdbool.h>

enum {
    POOL_MOST_THREADS = 4
};

/* Part of its owner, so that handing it over cannot fail. It is in at most one queue at a time. */
struct task {
    void (*run)(struct task *task);
    struct task *next;
};

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct task *first;
    struct task **end;
    bool stopping;
    size_t thread_count;
    pthread_t threads[POOL_MOST_THREADS];
};

/* `name` shows in top and in stack traces. Stop the pool even if this fails. */
MUST_CHECK bool pool_start(struct pool *pool, const char *name, size_t thread_count);

void pool_submit(struct pool *pool, struct task *task);

/* Runs the tasks that are left. Does nothing to a zeroed pool. */
void pool_stop(struct pool *pool);

#endif
