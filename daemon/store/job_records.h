/* The durable side of jobs: what was asked, what it cost, and how it ended.
 *
 *     queued --> running --> done, failed or cancelled
 *        `-----> cancelled or failed, and refunded
 *
 * A job that has ended never changes again. A caller sees the jobs of the datasets granted to them. To submit
 * or cancel a job, or to see its progress, use jobs/jobs.h.
 */
#ifndef STORE_JOB_RECORDS_H
#define STORE_JOB_RECORDS_H

#include "store/tokens.h"

enum {
    JOB_ID_SIZE = 25,
    PURPOSE_NAME_SIZE = 16,
    ALGORITHM_NAME_SIZE = 32
};

enum job_state {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_DONE,
    JOB_FAILED,
    JOB_CANCELLED,
    JOB_STATE_COUNT
};

extern const char *const JOB_STATE_NAMES[JOB_STATE_COUNT];

static inline bool job_has_ended(enum job_state state)
{
    return state > JOB_RUNNING;
}

/* What a purpose makes of a job. It is all committed together. */
struct job_answer {
    char *text;           /* JSON: the purpose's own member of the answer */
    char *details;        /* a JSON object of further members, or NULL */
    struct buffer sketch; /* the bytes to keep, if the job makes a sketch */
};

/* Does nothing to a zeroed answer. */
void job_answer_release(struct job_answer *answer);

struct stored_job {
    char id[JOB_ID_SIZE];
    char purpose[PURPOSE_NAME_SIZE];
    char dataset[NAME_SIZE];
    char ground_set[NAME_SIZE]; /* empty if the items were inline */
    char algorithm[ALGORITHM_NAME_SIZE];
    char sketch[JOB_ID_SIZE]; /* the one that it runs on, or empty */
    char label[LIMIT_LABEL_BYTES + 1];
    char by[NAME_SIZE];
    char request_id[NAME_SIZE]; /* not stored: the runtime keeps it for the log until it stops */
    bool holds_sketch;          /* it made one, which is not deleted */
    bool ground_set_is_deleted; /* even if its name has been used again */
    bool is_stand_in;           /* these two are read as false for anyone but an owner */
    bool overran;
    unsigned tries; /* never shown */
    enum job_state state;
    int permille;          /* the progress, or -1 where none is to be shown */
    enum error_code error; /* when failed */
    int64_t rank;          /* 0 where none was recorded */
    struct amount charged; /* zero once it is refunded */
    int64_t created_at;
    int64_t release_at; /* if it is held, the earliest; for an owner's paid job that is done, when others see
                           that */

    char *answer; /* when done, as JSON: what its purpose wrote */
    char *details;
    char *periods; /* a list as in store/periods.h, in each of which it is `charged`; or NULL */
    char *error_detail;
    char *objective; /* as JSON, the way they were sent; NULL if it has none */
    char *matroid;   /* a long one is NULL in lists, and once the request is cleared */
    char *terms;     /* a JSON object of further members, such as `where`; or NULL */

    /* The rest is never shown either. */
    int64_t token;
    int64_t dataset_id;
    int64_t ground_set_generation;
    int64_t uploads; /* it runs on this many of the dataset's first uploads */
};

typedef bool job_visitor(void *context, const struct stored_job *job, struct fault *fault);

/* A `caller` of NULL is the daemon itself. */
MUST_CHECK bool store_read_job(struct store *store, const struct caller *caller, const char *id,
                               struct stored_job *job, struct fault *fault);

/* A member that is NULL or false leaves nothing out. */
struct job_filter {
    const char *dataset;
    const char *purpose;
    bool holds_sketch;
};

/* Newest first. */
MUST_CHECK bool store_list_jobs(struct store *store, const struct caller *caller, struct job_filter filter,
                                struct page *page, job_visitor *visit, void *context, struct fault *fault);

/* The finished figures of the very set that a job chose or measured, newest first, whoever bought them. */
MUST_CHECK bool store_list_figures(struct store *store, const struct caller *caller, const char *id,
                                   job_visitor *visit, void *context, struct fault *fault);

/* Those that have not ended, oldest first. */
MUST_CHECK bool store_list_unfinished_jobs(struct store *store, job_visitor *visit, void *context,
                                           struct fault *fault);

/* Appends the body that was stored with the job, or nothing if it was cleared. */
MUST_CHECK bool store_read_job_body(struct store *store, const char *id, struct buffer *body,
                                    struct fault *fault);

/* A copy without the texts, which needs no release. */
struct stored_job stored_job_brief(const struct stored_job *job);

/* Does nothing to a zeroed job. */
void stored_job_release(struct stored_job *job);

struct job_list {
    struct stored_job *jobs;
    size_t count;
    size_t capacity;
};

void job_list_release(struct job_list *list);

#endif
