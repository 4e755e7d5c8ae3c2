/* Takes tickets from the queue and runs them. The lock is held throughout, but for the store and the solver.
 */
#include "jobs/runtime.h"

#include "store/job_changes.h"

enum {
    ATTEMPTS = 3
};

/* The try is committed before any agent is read. False if the job is not to run after all. */
static bool count_try(struct jobs *jobs, struct ticket *ticket)
{
    for (unsigned failures = 0; !jobs->stopping && !ticket->retired;) {
        pthread_mutex_unlock(&jobs->lock);
        struct fault fault;
        bool moved = false;
        bool committed = store_start_job(jobs->store, ticket->job.id, &moved, &fault);
        if (!committed && failures == 0 && !ticket->is_held)
            notify_operator(jobs, "Job %s cannot start yet. %s", ticket->job.id, fault.detail);
        pthread_mutex_lock(&jobs->lock);
        if (committed && moved) {
            ticket->try_counted = true;
            ticket->job.state = JOB_RUNNING;
            return true;
        }
        if (committed)
            queue_retire(jobs, ticket);
        else if (!jobs->stopping)
            wait_until(jobs, &jobs->pause, monotonic_now() + retry_seconds(++failures));
    }
    return false;
}

/* A job that is paid for deserves more than one attempt: memory or the disk may be short only for a moment.
 */
static bool attempt(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job,
                    struct job_answer *answer, struct fault *fault)
{
    struct row_range range = {job->dataset_id, job->uploads};
    for (int made = 1;; made++) {
        if (!ticket->task)
            ticket->task = task_restore(jobs->catalogue, job, fault);
        if (ticket->task && task_run(jobs->catalogue, ticket->task, range, &ticket->control, answer, fault))
            return true;
        if (made == ATTEMPTS || (fault->code != ERROR_OUT_OF_MEMORY && fault->code != ERROR_STORAGE))
            return false;
        cache_forget(&jobs->catalogue->populations, NULL);
    }
}

static bool run(struct jobs *jobs, struct ticket *ticket, struct job_answer *answer, struct fault *fault)
{
    struct stored_job job = ticket->job;
    ticket->stop_at = monotonic_now() + jobs->settings.job_seconds;
    clock_wake_by(jobs, ticket->stop_at);
    pthread_mutex_unlock(&jobs->lock);
    bool solved = attempt(jobs, ticket, &job, answer, fault);
    task_free(ticket->task);
    ticket->task = NULL;
    pthread_mutex_lock(&jobs->lock);
    if (!solved && jobs->stopping)
        fault_set(fault, ERROR_BUSY, NULL, STOPPING_DETAIL);
    else if (!solved && atomic_load(&ticket->control.stop))
        fault_set(
            fault, ERROR_TOO_MUCH_WORK, NULL,
            "The job reached the daemon's time limit of %g seconds. Make it smaller, or ask the operator "
            "for a longer limit.",
            jobs->settings.job_seconds);
    ticket->stop_at = NEVER;
    return solved;
}

static void evaluate(struct jobs *jobs, struct ticket *ticket)
{
    struct job_answer answer = {0};
    struct fault fault;
    bool solved = run(jobs, ticket, &answer, &fault);
    queue_retire(jobs, ticket);
    pthread_mutex_unlock(&jobs->lock);
    ticket->evaluated(ticket->evaluated_context, answer.text, solved ? NULL : &fault);
    job_answer_release(&answer);
    pthread_mutex_lock(&jobs->lock);
}

static void work(struct jobs *jobs, struct ticket *ticket)
{
    if (!count_try(jobs, ticket))
        return;
    struct job_answer answer = {0};
    struct fault fault;
    bool solved = run(jobs, ticket, &answer, &fault);
    if (!solved && jobs->stopping)
        return; /* it runs again at the next start */
    ticket->answer = answer;
    if (!solved && !ticket->stand_in.text)
        ticket->failure = fault;
    ticket->stage = TICKET_FINISHED;
    if (!ticket->is_held && !ticket->retired)
        ticket_settle(jobs, ticket);
}

void *worker_main(void *context)
{
    const struct worker *worker = context;
    struct jobs *jobs = worker->jobs;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        double look_again_at = NEVER;
        struct ticket *ticket = queue_take(jobs, worker->is_spare, &look_again_at);
        if (!ticket) {
            wait_until(jobs, worker->is_spare ? &jobs->spare_work : &jobs->work, look_again_at);
            continue;
        }
        if (ticket->evaluated)
            evaluate(jobs, ticket);
        else
            work(jobs, ticket);
        ticket_let_go(ticket);
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
