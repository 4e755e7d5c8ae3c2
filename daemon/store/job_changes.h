/* Every change to a job, each as one transaction. For the job runtime.
 *
 * A change applies only to a job that has not ended, and `moved` says whether it did. So of two that race,
 * such as an answer and a cancellation, exactly one wins.
 */
#ifndef STORE_JOB_CHANGES_H
#define STORE_JOB_CHANGES_H

#include "store/datasets.h"
#include "store/job_records.h"
#include "store/public_files.h"
#include "store/upload.h"

/* What makes a retry the same request. */
struct retry_mark {
    const char *key; /* NULL if there is none */
    unsigned char digest[32];
};

/* `purpose` tells equal bodies on different routes apart. It is stored, so its numbers never change. */
struct retry_mark retry_mark_of(const char *key, unsigned char purpose, struct span body);

/* `job` is set only if `found`. ERROR_CONFLICT if the caller used the key for another request. */
MUST_CHECK bool store_find_retry(struct store *store, const struct caller *caller,
                                 const struct retry_mark *mark, struct stored_job *job, bool *found,
                                 struct fault *fault);

struct job_order {
    const struct caller *caller;
    const struct stored_dataset *dataset; /* a draft is stored along with the job */
    struct upload *inline_rows;           /* or NULL */
    struct retry_mark retry;

    const char *purpose;
    struct public_file ground_set,
        network;         /* without a name if the items are inline, or there is no network */
    const char *sketch;  /* or NULL */
    const char *periods; /* those that it reads and pays in, as a list; or NULL */
    const char *label;   /* or NULL */
    uint32_t rank;
    const char *algorithm;
    struct amount charge;
    int64_t release_after; /* milliseconds, or 0 */
    struct span objective;
    struct span matroid;
    struct span terms;
    struct span body;
    size_t answer_bytes; /* the most that its end can store, which is set aside until then */

    bool replayed; /* result: a retry of the same request got in first, and `job` is that one */
};

/* Commits the inline dataset, the job and its charge together, or none of them. */
MUST_CHECK bool store_accept_job(struct store *store, struct job_order *order, struct stored_job *job,
                                 struct fault *fault);

/* Counts a try. From here on there is no refund. */
MUST_CHECK bool store_start_job(struct store *store, const char *id, bool *moved, struct fault *fault);

/* Takes back the try of a job that a clean stop interrupted. */
MUST_CHECK bool store_suspend_job(struct store *store, const char *id, struct fault *fault);

struct job_end {
    const struct job_answer *answer; /* NULL if it failed */
    bool is_stand_in;
    bool overran;
    int64_t release_at; /* until then it is running for all but owners; or 0 */
    const struct fault *failure;
};

/* Refunds a job that fails while it is still queued. */
MUST_CHECK bool store_end_job(struct store *store, const char *id, struct job_end end, bool *moved,
                              struct fault *fault);

/* Refunds it if it is still queued. See jobs_cancel() for the refusals. */
MUST_CHECK bool store_cancel_job(struct store *store, const struct caller *caller, const char *id,
                                 struct stored_job *job, bool *moved, struct fault *fault);

#endif
