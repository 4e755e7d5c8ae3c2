/* Takes tickets from the queue and runs them. The lock is held throughout, but for the store and the solver.
 */
#include "jobs/runtime.h"

#include "store/job_changes.h"

enum {
    ATTEMPTS = 3
};

/* Time enough for a solver to stop, so that the next job's start does not show whether it was still at work.
 */
static const double CANCELLED_SLOT_SECONDS = 0.2;

/* The try is committed before any agent is read. False if the job is not to run after all. */
static bool count_try(struct jobs *jobs, struct ticket *ticket)
{
    for (unsigned failures = 0; !jobs->stopping && !ticket->retired;) {
        pthread_mutex_unlock(&jobs->lock);
        struct fault fault;
        bool moved = false;
        bool committed = store_start_job(jobs->store, ticket->job.id, &moved, &fault);
        if (!committed && failures == 0)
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
        cache_forget(&jobs->catalogue->public_populations, NULL);
    }
}

static bool run_once(struct jobs *jobs, struct ticket *ticket, struct job_answer *answer, struct fault *fault)
{
    struct stored_job job = ticket->job;
    ticket->stop_at = monotonic_now() + jobs->settings.job_seconds;
    ticket->worker_seconds = clock_seconds(ticket->worker_clock);
    clock_wake_by(jobs, ticket->stop_at);
    pthread_mutex_unlock(&jobs->lock);
    bool solved = attempt(jobs, ticket, &job, answer, fault);
    if (solved) {
        task_free(ticket->task);
        ticket->task = NULL;
    }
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

static bool run(struct jobs *jobs, struct ticket *ticket, struct job_answer *answer, struct fault *fault)
{
    while (!run_once(jobs, ticket, answer, fault)) {
        if (!ticket->rerun || ticket->retired || jobs->stopping)
            return false;
        ticket->rerun = false;
        atomic_store(&ticket->control.stop, false);
    }
    return true;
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

/* False if the job is not to end now: it was cancelled before its start, or runs again after a restart. */
static bool find_answer(struct jobs *jobs, struct ticket *ticket)
{
    if (!count_try(jobs, ticket))
        return false;
    struct job_answer answer = {0};
    struct fault fault;
    bool solved = run(jobs, ticket, &answer, &fault);
    ticket->answer = answer;
    if (!solved && !ticket->stand_in.text)
        ticket->failure = fault;
    return solved || !jobs->stopping;
}

/* False if the daemon stops first. */
static bool wait_out_slot(struct jobs *jobs, struct ticket *ticket)
{
    slot_finish(&ticket->slot, monotonic_now(), ticket->control.size, slot_secret_chance());
    while (!jobs->stopping) {
        double end = ticket->slot.ends_at;
        if (ticket->retired)
            end = fmin(end, ticket->retired_at + CANCELLED_SLOT_SECONDS);
        if (monotonic_now() >= end) {
            ticket->due_at = end;
            return true;
        }
        wait_until(jobs, &jobs->pause, end);
    }
    return false;
}

static void work(struct jobs *jobs, struct ticket *ticket)
{
    if (!find_answer(jobs, ticket) || (ticket->kind == QUEUE_HELD && !wait_out_slot(jobs, ticket)))
        return;
    ticket->stage = TICKET_FINISHED;
    if (ticket->retired)
        return;
    if (ticket->release_at > 0) {
        ticket->settle_at = ticket->release_at + timetable_shift(ticket);
        clock_wake_by(jobs, ticket->settle_at);
    } else {
        ticket_settle(jobs, ticket);
    }
}

void *worker_main(void *context)
{
    const struct worker *worker = context;
    struct jobs *jobs = worker->jobs;
    struct queue *queue = &jobs->queues[worker->kind];
    clockid_t own_clock = CLOCK_MONOTONIC;
    if (pthread_getcpuclockid(pthread_self(), &own_clock) != 0)
        own_clock = CLOCK_MONOTONIC;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        double look_again_at = NEVER;
        struct ticket *ticket = queue_take(jobs, worker, &look_again_at);
        if (!ticket) {
            wait_until(jobs, worker->is_spare ? &queue->spare_work : &queue->work, look_again_at);
            continue;
        }
        ticket->worker_clock = own_clock;
        if (ticket->evaluated)
            evaluate(jobs, ticket);
        else
            work(jobs, ticket);
        queue_free_worker(jobs, worker);
        ticket_let_go(ticket);
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
