/* Queues what the last run left unfinished: on the same rows, and at no new charge. */
#include "jobs/runtime.h"

#include "store/job_changes.h"

enum {
    MOST_TRIES = 3
};

struct recovery {
    struct jobs *jobs;
    unsigned count;
};

/* A release that fell due while the daemon was down can no longer be on time. Rather than answer at random
 * for the charge, the job gets its whole period again. That depends on the clock alone. */
static void renew_release(struct jobs *jobs, struct stored_job *job, const struct task *task)
{
    int64_t now = store_now();
    if (!task || !task->release_after || !job->release_at || job->release_at > now ||
        job->tries >= MOST_TRIES)
        return;
    job->release_at = now + task->release_after;
    struct fault fault;
    if (!store_postpone_release(jobs->store, job->id, job->release_at, &fault))
        notify_operator(jobs, "The new release of job %s cannot be recorded. %s", job->id, fault.detail);
}

static bool recover_job(void *context, const struct stored_job *stored, struct fault *fault)
{
    struct recovery *recovery = context;
    struct jobs *jobs = recovery->jobs;
    struct stored_job job = *stored;
    bool has_tries = job.tries < MOST_TRIES;
    struct fault failure;
    fault_set(&failure, ERROR_INTERNAL, NULL,
              "The daemon went down %d times while this job was running, so it was given up.", MOST_TRIES);

    /* A held job needs its task even so, for the stand-in that it must release. */
    struct task *task = has_tries || job.release_at ? task_restore(jobs->catalogue, &job, &failure) : NULL;
    if (failure.code == ERROR_OUT_OF_MEMORY)
        return fail_memory(fault);
    renew_release(jobs, &job, task);
    struct ticket *ticket = ticket_new(jobs, task, (struct row_range){job.dataset_id, job.uploads}, fault);
    if (!ticket)
        return false;
    ticket->failure = failure;
    if (!has_tries) {
        task_free(ticket->task);
        ticket->task = NULL;
    }
    if (!queue_reserve(jobs, ticket, NULL, fault))
        return false;
    queue_admit(jobs, ticket, &job);
    recovery->count++;
    return true;
}

bool recover_jobs(struct jobs *jobs, struct fault *fault)
{
    struct recovery recovery = {.jobs = jobs};
    if (!store_list_unfinished_jobs(jobs->store, recover_job, &recovery, fault))
        return false;
    if (recovery.count)
        notify_operator(jobs, "Unfinished jobs taken up again: %u.", recovery.count);
    return true;
}
