/* How other threads wake the event loop. Posting never blocks and never fails. */
#ifndef HTTP_NOTICES_H
#define HTTP_NOTICES_H

#include "http/server/pool.h"
#include "store/job_records.h"

enum {
    NOTICE_MOST_SUBJECTS = 64
};

/* What has been posted since the loop last looked. */
struct news {
    struct task *finished;
    bool concerns_all; /* a token was revoked, or there were too many subjects to list */
    size_t subject_count;
    struct subject {
        char id[JOB_ID_SIZE];
        bool is_for_owners; /* anyone else could tell by their delay, or by a 401, that they were woken */
    } subjects[NOTICE_MOST_SUBJECTS];
};

struct notices {
    pthread_mutex_t lock;
    int bell; /* a descriptor that is readable while there is news */
    struct news news;
};

/* The caller closes the bell, which is -1 on failure. */
struct notices notices_open(void);

/* Wakes the calls that wait for `id`. It is the job runtime's hook. */
void notices_announce(void *context, const char *id, bool is_for_owners);

/* Has every call that is under way look at its token, and at what it waits for, again. */
void notices_alert_all(struct notices *notices);

void notices_return_task(struct notices *notices, struct task *task);

struct news notices_collect(struct notices *notices);

#endif
