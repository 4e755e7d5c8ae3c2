#include "http/notices.h"

#include "base/lock.h"

#include <stdio.h>
#include <sys/eventfd.h>

struct notices notices_open(void)
{
    return (struct notices){PTHREAD_MUTEX_INITIALIZER, .bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)};
}

static void unlock_and_ring(struct notices *notices)
{
    pthread_mutex_unlock(&notices->lock);
    eventfd_write(notices->bell, 1);
}

void notices_announce(void *context, const char *id, bool is_for_owners)
{
    struct notices *notices = context;
    struct subject subject = {.is_for_owners = is_for_owners};
    snprintf(subject.id, sizeof subject.id, "%s", id);
    pthread_mutex_lock(&notices->lock);
    struct news *news = &notices->news;
    if (news->subject_count < NOTICE_MOST_SUBJECTS)
        news->subjects[news->subject_count++] = subject;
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

struct news notices_collect(struct notices *notices)
{
    eventfd_t rings;
    eventfd_read(notices->bell, &rings);
    HOLD(&notices->lock);
    struct news news = notices->news;
    notices->news = (struct news){0};
    return news;
}
