/* What happens at a set time: time limits, releases, and further tries at committing an answer. */
#include "jobs/runtime.h"

#include "store/job_changes.h"

#include <time.h>

double monotonic_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double monotonic_time_of(int64_t stored_time)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    double ahead = (double)(stored_time - (int64_t)now.tv_sec * 1000) / 1e3 - (double)now.tv_nsec / 1e9;
    return monotonic_now() + ahead;
}

void wait_until(struct jobs *jobs, pthread_cond_t *condition, double time)
{
    if (time >= INT32_MAX) {
        pthread_cond_wait(condition, &jobs->lock);
        return;
    }
    struct timespec until = {.tv_sec = (time_t)time, .tv_nsec = (long)((time - floor(time)) * 1e9)};
    pthread_cond_clockwait(condition, &jobs->lock, CLOCK_MONOTONIC, &until);
}

void clock_wake_by(struct jobs *jobs, double time)
{
    if (time < jobs->alarm_at) {
        jobs->alarm_at = time;
        pthread_cond_signal(&jobs->alarm);
    }
}

/* A held job's worker may still be running, and so still writing to its ticket. */
static struct job_end end_of(const struct ticket *ticket)
{
    if (ticket->stage == TICKET_FINISHED && ticket->answer.text)
        return (struct job_end){.answer = &ticket->answer};
    if (ticket->stand_in.text)
        return (struct job_end){.answer = &ticket->stand_in, .is_stand_in = true};
    return (struct job_end){.failure = &ticket->failure};
}

/* Commits the job's end, or leaves it to the clock to try again. The caller must be a user of the ticket. */
void ticket_settle(struct jobs *jobs, struct ticket *ticket)
{
    struct job_end end = end_of(ticket);
    struct stored_job job = ticket->job;
    if (job.state == JOB_QUEUED)
        job.charged = (struct amount){0}; /* it failed before it could start, so the store refunds it */
    job.state = end.answer ? JOB_DONE : JOB_FAILED;
    job.error = end.answer ? ERROR_NONE : end.failure->code;
    bool complained = ticket->failed_commits > 0;
    ticket->settle_at = NEVER;
    pthread_mutex_unlock(&jobs->lock);

    struct fault fault;
    bool moved = false;
    bool committed = store_end_job(jobs->store, job.id, end, &moved, &fault);
    if (committed)
        queue_withdraw(jobs, ticket);
    if (committed && moved)
        announce_end(jobs, &job);
    if (!committed && !complained)
        notify_operator(jobs, "The end of job %s cannot be committed yet. %s", job.id, fault.detail);

    pthread_mutex_lock(&jobs->lock);
    if (!committed) {
        ticket->settle_at = monotonic_now() + retry_seconds(++ticket->failed_commits);
        clock_wake_by(jobs, ticket->settle_at);
    }
}

/* Stops the jobs that are past their limit. Gives the ticket that is longest due, or else sets the alarm. */
static struct ticket *find_due(struct jobs *jobs)
{
    double now = monotonic_now();
    struct ticket *due = NULL;
    jobs->alarm_at = NEVER;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (ticket->stop_at <= now) {
            atomic_store(&ticket->control.stop, true);
            ticket->stop_at = NEVER;
        }
        if (ticket->settle_at <= now && (!due || ticket->settle_at < due->settle_at))
            due = ticket;
        jobs->alarm_at = fmin(jobs->alarm_at, fmin(ticket->stop_at, ticket->settle_at));
    }
    return due;
}

void *clock_main(void *context)
{
    struct jobs *jobs = context;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        struct ticket *due = find_due(jobs);
        if (!due) {
            wait_until(jobs, &jobs->alarm, jobs->alarm_at);
            continue;
        }
        due->users++;
        ticket_settle(jobs, due);
        ticket_let_go(due);
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
