/* The job runtime: takes a request's body, has it paid for, runs it on a worker, and commits its answer.
 *
 * Any thread may call any function. None waits for a job: a call lasts for its parsing and its commit.
 * Whether a job is accepted, and the state and shape of its answer, never depend on private rows.
 */
#ifndef JOBS_JOBS_H
#define JOBS_JOBS_H

#include "ingest/ground_set.h"
#include "request/job_body.h"
#include "store/job_records.h"

#define DEFAULT_MAX_QUEUED 1000
#define DEFAULT_MAX_WORK 2e10
#define DEFAULT_JOB_SECONDS 3600
#define DEFAULT_CACHE_BYTES ((size_t)512 << 20)
#define DEFAULT_UPLOAD_BYTES ((uint64_t)2 << 30)

enum {
    IDEMPOTENCY_KEY_LENGTH = 255
};

/* A number left at 0 takes its default, and a hook may be NULL. Hooks are called from any thread, with no
 * lock held, also before jobs_start() has returned; they must not block. */
struct jobs_settings {
    unsigned workers; /* by default one for each core */
    unsigned max_queued;
    double max_work;
    double job_seconds;
    size_t cache_bytes;
    uint64_t upload_bytes;

    /* Once for each job, after its end is committed. Only `id`, `state`, `is_rehearsal`, `dataset`,
     * `algorithm`, `charged`, `by`, `created_at`, `error` and `request_id` are set. */
    void (*ended)(void *context, const struct stored_job *job);
    /* A line for the operator's log. It holds nothing that depends on private rows. */
    void (*notice)(void *context, const char *message);
    void *context;
};

struct jobs;

/* Starts the workers, and queues the jobs that the last run left unfinished. The store must outlive it. */
MUST_CHECK struct jobs *jobs_start(struct store *store, const struct jobs_settings *settings,
                                   struct fault *fault);

/* Interrupts what is running, which goes on at the next start, fails pending evaluations, and frees it all.
 * No other call may be under way, and no loan or intake open. Does nothing to NULL. */
void jobs_stop(struct jobs *jobs);

struct submission {
    const struct caller *caller;
    enum job_purpose purpose; /* PURPOSE_SELECTION or PURPOSE_REHEARSAL */
    struct span body;
    const char *idempotency_key; /* or NULL */
    const char *request_id;      /* or NULL; it is only handed on to the `ended` hook */

    bool replayed;           /* result: the key named an earlier job, and nothing was charged */
    struct amount remaining; /* result, with ERROR_BUDGET_EXHAUSTED: what the caller may still spend */
};

/* Checks the grant, too. The job may have ended by the time this returns. A refusal stores nothing;
 * ERROR_BUSY and ERROR_RATE_LIMITED say that the queue, or the caller's part of it, is full. */
MUST_CHECK bool jobs_submit(struct jobs *jobs, struct submission *submission, struct stored_job *job,
                            struct fault *fault);

struct estimate {
    struct amount charge;
    uint32_t rank;
    bool is_public; /* then it fits, and the rest is zero */
    bool fits;
    struct amount remaining;       /* for this caller, whose share may be less than the dataset has left */
    struct amount remaining_after; /* the same as `remaining` if it does not fit */
    struct fault refusal;          /* if it does not fit: `detail` says why */
};

/* Refuses what jobs_submit() would, a want of budget or of room in the queue aside. Reads no stored agents.
 */
MUST_CHECK bool jobs_estimate(struct jobs *jobs, const struct caller *caller, struct span body,
                              struct estimate *estimate, struct fault *fault);

/* `fault` is NULL on success. Called from any thread, possibly before jobs_evaluate() has returned. */
typedef void evaluation_done(void *context, double value, const struct fault *fault);

/* Queues an evaluation. If and only if this succeeds, `done` is called, exactly once. */
MUST_CHECK bool jobs_evaluate(struct jobs *jobs, const struct caller *caller, struct span body,
                              evaluation_done *done, void *context, struct fault *fault);

/* store_read_job() with the progress. */
MUST_CHECK bool jobs_read(struct jobs *jobs, const struct caller *caller, const char *id,
                          struct stored_job *job, struct fault *fault);

/* The progress of a job from a list, or -1 where none is to be shown. */
int jobs_permille(struct jobs *jobs, const struct stored_job *job);

/* Gives the cancelled job, also if it already was. ERROR_FORBIDDEN unless the caller is its author or an
 * owner; ERROR_CONFLICT if it has ended otherwise or waits for its release. */
MUST_CHECK bool jobs_cancel(struct jobs *jobs, const struct caller *caller, const char *id,
                            struct stored_job *job, struct fault *fault);

/* A ground set on loan, and some of its items. */
struct item_loan {
    const struct ground_set *set;
    uint32_t *items; /* NULL for all of them */
    size_t count;

    struct cache_entry *cached; /* one of these keeps `set` alive */
    struct ground_set *owned;
};

/* On failure there is nothing to release. */
MUST_CHECK bool jobs_borrow_ground_set(struct jobs *jobs, const char *name, struct item_loan *loan,
                                       struct fault *fault);

/* The items that a job selected. ERROR_CONFLICT unless it is done; ERROR_INVALID for a rehearsal. */
MUST_CHECK bool jobs_borrow_selection(struct jobs *jobs, const struct stored_job *job, struct item_loan *loan,
                                      struct fault *fault);

/* Does nothing to a zeroed loan. */
void item_loan_release(struct item_loan *loan);

/* As the jobs' own states show it: one that waits for its release counts as running. */
struct jobs_figures {
    unsigned workers;
    unsigned max_queued;
    unsigned queued;
    unsigned running;
    uint64_t accepted;               /* since the start */
    uint64_t ended[JOB_STATE_COUNT]; /* since the start, by final state */
};

struct jobs_figures jobs_figures(struct jobs *jobs);

#endif
