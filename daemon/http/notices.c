#include "http/notices.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct notices {
    pthread_mutex_t lock;
    int bell;
    struct news news;
};

struct notices *notices_new(void)
{
    struct notices *notices = NEW(struct notices);
    if (!notices)
        return NULL;
    notices->bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (notices->bell < 0) {
        free(notices);
        return NULL;
    }
    pthread_mutex_init(&notices->lock, NULL);
    return notices;
}

void notices_free(struct notices *notices)
{
    if (!notices)
        return;
    close(notices->bell);
    pthread_mutex_destroy(&notices->lock);
    free(notices);
}

int notices_descriptor(const struct notices *notices)
{
    return notices->bell;
}

static void unlock_and_ring(struct notices *notices)
{
    pthread_mutex_unlock(&notices->lock);
    eventfd_write(notices->bell, 1);
}

void notices_announce(struct notices *notices, const char *subject)
{
    pthread_mutex_lock(&notices->lock);
    struct news *news = &notices->news;
    if (news->subject_count < NOTICE_MOST_SUBJECTS)
        snprintf(news->subjects[news->subject_count++], JOB_ID_SIZE, "%s", subject);
    else
        news->concerns_all = true;
    unlock_and_ring(notices);
}

void notices_alert_all(struct notices *notices)
{
    pthread_mutex_lock(&notices->lock);
    notices->news.concerns_all = true;
    unlock_and_ring(notices);
}

void notices_return_task(struct notices *notices, struct task *task)
{
    pthread_mutex_lock(&notices->lock);
    task->next = notices->news.finished;
    notices->news.finished = task;
    unlock_and_ring(notices);
}

void notices_collect(struct notices *notices, struct news *news)
{
    eventfd_t rings;
    eventfd_read(notices->bell, &rings);
    pthread_mutex_lock(&notices->lock);
    *news = notices->news;
    notices->news = (struct news){0};
    pthread_mutex_unlock(&notices->lock);
}
