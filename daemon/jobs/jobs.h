/* The job runtime: takes a request's body, has it paid for, runs it on a worker, and commits its answer.
 *
 * Any thread may call any function. None waits for a job: a call lasts for its parsing and its commit.
 * Whether a job is accepted, and the state and shape of its answer, never depend on private rows. Nor does
 * the time at which anyone but an owner can tell that it has ended, unless its work overruns a slot: see
 * jobs/slot.h.
 */
#ifndef JOBS_JOBS_H
#define JOBS_JOBS_H

#include "data/catalogue.h"
#include "purpose/job_body.h"
#include "store/job_records.h"

enum {
    IDEMPOTENCY_KEY_LENGTH = 255
};

struct jobs_settings {
    unsigned workers; /* 0 for one on each core */
    unsigned max_queued;
    double max_work;
    double job_seconds;
    double job_bytes; /* 0 for the machine's memory */
    double slowness;  /* 0 for cost_measure_slowness() */

    /* Called once for each job at its release, and for an evaluation at its end. An owner's paid job has a
     * call before that, when its answer is there, which only owners may hear of. Any thread calls it, with no
     * lock held, also before jobs_start() has returned. It must not block. */
    void (*wake)(void *context, const char *id, bool is_for_owners);
    void *context;
};

struct jobs;
struct ticket;

/* Starts the workers, and queues the jobs that the last run left unfinished. The catalogue must outlive it.
 */
MUST_CHECK struct jobs *jobs_start(struct catalogue *catalogue, const struct jobs_settings *settings,
                                   struct fault *fault);

/* Interrupts what is running, which goes on at the next start, and frees it all. No other call may be
 * under way, and every evaluation must have been abandoned. Does nothing to NULL. */
void jobs_stop(struct jobs *jobs);

struct submission {
    const struct caller *caller;
    enum job_purpose purpose; /* any but those of jobs_evaluate() */
    struct span body;
    const char *idempotency_key; /* or NULL */
    const char *request_id;      /* or NULL; it is only for the log */
};

/* Checks the grant, too. The job may have ended by the time this returns. A refusal stores nothing;
 * ERROR_BUSY and ERROR_RATE_LIMITED say that the queue, or the caller's part of it, is full, and
 * ERROR_OUT_OF_MEMORY that a paid job could not get its memory. */
MUST_CHECK bool jobs_submit(struct jobs *jobs, const struct submission *submission, struct stored_job *job,
                            struct fault *fault);

/* Gives the whole answer. Refuses what jobs_submit() would, a want of budget or of room in the queue aside.
 * Reads no stored agents. */
MUST_CHECK json_t *jobs_estimate(struct jobs *jobs, const struct caller *caller, struct span body,
                                 struct fault *fault);

/* Queues an evaluation or a preview, which is free and is not stored. The caller abandons it in the end. */
MUST_CHECK struct ticket *jobs_evaluate(struct jobs *jobs, const struct caller *caller,
                                        enum job_purpose purpose, struct span body, struct fault *fault);

/* Its answer as JSON, which lasts until it is abandoned. While it is under way, the fault has an `awaited`.
 */
MUST_CHECK const char *jobs_answer_of(struct jobs *jobs, const struct ticket *evaluation,
                                      struct fault *fault);

/* Also stops its work, if that has not ended. */
void jobs_abandon(struct jobs *jobs, struct ticket *evaluation);

/* store_read_job(), and then jobs_as_seen(). */
MUST_CHECK bool jobs_read(struct jobs *jobs, const struct caller *caller, const char *id,
                          struct stored_job *job, struct fault *fault);

/* A stored job as this caller may see it now: its state, its progress and its release. The copy shares the
 * job's texts. Every job that is shown must pass through here. */
struct stored_job jobs_as_seen(struct jobs *jobs, const struct caller *caller, const struct stored_job *job);

/* Gives the cancelled job, also if it already was. ERROR_FORBIDDEN unless the caller is its author or an
 * owner; ERROR_CONFLICT if it has ended otherwise. */
MUST_CHECK bool jobs_cancel(struct jobs *jobs, const struct caller *caller, const char *id,
                            struct stored_job *job, struct fault *fault);

/* Is this an owner's paid job that is not released yet? With NULL: is any? Then nothing that tells whether it
 * has ended may reach anyone else. */
bool jobs_is_veiled(struct jobs *jobs, const char *id);

/* As anyone may see it: a job that waits for its release counts as running. */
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
