#include "solve/team.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct batch {
    bool (*task)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    unsigned helping; /* under the team's lock */
};

struct team {
    pthread_mutex_t lock;
    pthread_cond_t offered;
    pthread_cond_t finished;
    struct batch *offer; /* the batch that helpers may join, or NULL */
    bool paused;
    bool closing;
    unsigned started;
    pthread_t *threads;
};

static void work_on(struct batch *batch)
{
    for (size_t index; !batch->failed && (index = batch->next++) < batch->count;)
        if (!batch->task(batch->context, index))
            batch->failed = true;
}

static void *help(void *argument)
{
    struct team *team = argument;
    pthread_mutex_lock(&team->lock);
    while (!team->closing) {
        struct batch *batch = team->offer;
        if (!batch) {
            pthread_cond_wait(&team->offered, &team->lock);
            continue;
        }
        batch->helping++;
        pthread_mutex_unlock(&team->lock);
        work_on(batch);
        pthread_mutex_lock(&team->lock);
        if (team->offer == batch)
            team->offer = NULL;
        if (--batch->helping == 0)
            pthread_cond_broadcast(&team->finished);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

bool team_run(struct team *team, size_t count, bool (*task)(void *context, size_t index), void *context)
{
    struct batch batch = {.task = task, .context = context, .count = count};
    if (!team || team->started == 0 || count < 2) {
        work_on(&batch);
        return !batch.failed;
    }
    pthread_mutex_lock(&team->lock);
    if (!team->offer && !team->paused) {
        team->offer = &batch;
        pthread_cond_broadcast(&team->offered);
    }
    pthread_mutex_unlock(&team->lock);
    work_on(&batch);
    pthread_mutex_lock(&team->lock);
    if (team->offer == &batch)
        team->offer = NULL;
    while (batch.helping > 0)
        pthread_cond_wait(&team->finished, &team->lock);
    pthread_mutex_unlock(&team->lock);
    return !batch.failed;
}

void team_pause(struct team *team, bool paused)
{
    pthread_mutex_lock(&team->lock);
    team->paused = paused;
    pthread_mutex_unlock(&team->lock);
}

struct team *team_new(unsigned helpers, struct fault *fault)
{
    struct team *team = NEW(struct team);
    if (team)
        *team = (struct team){.lock = PTHREAD_MUTEX_INITIALIZER,
                              .offered = PTHREAD_COND_INITIALIZER,
                              .finished = PTHREAD_COND_INITIALIZER,
                              .threads = NEW_ARRAY(pthread_t, helpers)};
    if (!team || !team->threads) {
        free(team);
        fail_memory(fault);
        return NULL;
    }
    for (; team->started < helpers; team->started++) {
        if (pthread_create(&team->threads[team->started], NULL, help, team) != 0) {
            team_free(team);
            fail(fault, ERROR_OUT_OF_MEMORY, "A thread could not be started. Check the limit on processes.");
            return NULL;
        }
    }
    return team;
}

void team_free(struct team *team)
{
    if (!team)
        return;
    pthread_mutex_lock(&team->lock);
    team->closing = true;
    pthread_cond_broadcast(&team->offered);
    pthread_mutex_unlock(&team->lock);
    for (unsigned at = 0; at < team->started; at++)
        pthread_join(team->threads[at], NULL);
    free(team->threads);
    free(team);
}
