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
    char subjects[NOTICE_MOST_SUBJECTS][JOB_ID_SIZE];
};

struct notices;

MUST_CHECK struct notices *notices_new(void);
void notices_free(struct notices *notices);

/* Readable while there is news. */
int notices_descriptor(const struct notices *notices);

/* Wakes the calls that wait for `subject`. */
void notices_announce(struct notices *notices, const char *subject);

/* Has every call that is under way look at its token, and at what it waits for, again. */
void notices_alert_all(struct notices *notices);

void notices_return_task(struct notices *notices, struct task *task);

void notices_collect(struct notices *notices, struct news *news);

#endif
