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

static bool recover_job(void *context, const struct stored_job *stored, struct fault *fault)
{
    struct recovery *recovery = context;
    struct jobs *jobs = recovery->jobs;
    struct stored_job job = *stored;
    struct fault failure;
    fault_set(&failure, ERROR_INTERNAL, NULL,
              "The daemon went down %d times while this job was running, so it was given up.", MOST_TRIES);

    /* A job that is given up needs its task even so, for its stand-in. */
    struct task *task = task_restore(jobs->catalogue, &job, &failure);
    if (failure.code == ERROR_OUT_OF_MEMORY)
        return fail_memory(fault);
    struct row_range range = {job.dataset_id, job.uploads};
    struct ticket *ticket = ticket_new(jobs, task, range, job.release_at != 0, fault);
    if (!ticket)
        return false;
    if (!ticket_make_stand_in(ticket, fault)) {
        ticket_let_go(ticket);
        return false;
    }
    ticket->job = stored_job_brief(&job);
    ticket->failure = failure;
    if (job.tries >= MOST_TRIES) {
        task_free(ticket->task);
        ticket->task = NULL;
        ticket->hiding = HIDING_NONE;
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
        log_notice("Unfinished jobs taken up again: %u.", recovery.count);
    return true;
}
