/* Threads that run tasks in the order of their arrival, so that the event loop never blocks. */
#ifndef HTTP_SERVER_POOL_H
#define HTTP_SERVER_POOL_H

#include "base/attributes.h"

#include <stddef.h>

/* Part of its owner, so that handing it over cannot fail. It is in at most one queue at a time. */
struct task {
    void (*run)(struct task *task);
    struct task *next;
};

struct pool;

/* `name` shows in top and in stack traces. NULL if memory or threads run out. */
MUST_CHECK struct pool *pool_start(const char *name, size_t thread_count);

void pool_submit(struct pool *pool, struct task *task);

/* Runs the tasks that are left, and frees the pool. Accepts NULL. */
void pool_stop(struct pool *pool);

#endif
