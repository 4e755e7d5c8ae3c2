/* What happens at a set time: time limits, the ends of slots, releases, and further tries at a commit. */
#include "jobs/runtime.h"

#include "store/job_changes.h"

static const double SHORTEST_LOOK_SECONDS = 0.01;

static struct job_end end_of(const struct ticket *ticket)
{
    struct job_end end = {
        .failure = &ticket->failure, .overran = ticket->overran, .release_at = ticket->job.release_at};
    end.is_stand_in = !ticket->answer.text && ticket->stand_in.text;
    if (ticket->answer.text || end.is_stand_in)
        end.answer = end.is_stand_in ? &ticket->stand_in : &ticket->answer;
    return end;
}

/* False if the clock is to try again, or if a cancellation got in first. */
static bool commit(struct jobs *jobs, struct ticket *ticket)
{
    struct job_end end = end_of(ticket);
    bool complained = ticket->failed_commits > 0;
    pthread_mutex_unlock(&jobs->lock);
    struct fault fault;
    bool moved = false;
    bool committed = store_end_job(jobs->store, ticket->job.id, end, &moved, &fault);
    if (!committed && !complained)
        log_notice("The end of job %s cannot be committed yet. %s", ticket->job.id, fault.detail);
    if (committed && moved && ticket->hiding == HIDING_VEILED)
        jobs->settings.wake(jobs->settings.context, ticket->job.id, true);
    pthread_mutex_lock(&jobs->lock);
    if (!committed)
        ticket_set_due(jobs, ticket, monotonic_now() + retry_seconds(++ticket->failed_commits));
    else if (!moved)
        queue_retire(jobs, ticket);
    if (!committed || !moved)
        return false;

    if (ticket->job.state == JOB_QUEUED)
        ticket->job.charged = (struct amount){0}; /* it failed before it could start, and was refunded */
    ticket->job.state = end.answer ? JOB_DONE : JOB_FAILED;
    ticket->job.error = end.answer ? ERROR_NONE : end.failure->code;
    ticket->committed = true;
    job_answer_release(&ticket->stand_in);
    job_answer_release(&ticket->answer);
    return true;
}

/* Takes a finished ticket as far as it may go now. The caller must be a user of it. */
void ticket_settle(struct jobs *jobs, struct ticket *ticket)
{
    ticket->due_at = NEVER;
    bool is_released = store_now() >= ticket->job.release_at;
    if (!ticket->committed && (is_released || ticket->hiding == HIDING_VEILED) && !commit(jobs, ticket))
        return;
    if (!is_released) {
        ticket_set_due(jobs, ticket, monotonic_time_of(ticket->job.release_at));
        return;
    }
    queue_retire(jobs, ticket);
    pthread_mutex_unlock(&jobs->lock);
    announce_end(jobs, &ticket->job);
    pthread_mutex_lock(&jobs->lock);
}

/* A job that is paid for is held to its worker's processor time, so that a busy machine costs it no answer.
 */
static void enforce_limit(const struct jobs *jobs, struct ticket *ticket)
{
    double left = 0;
    if (ticket->is_private)
        left = jobs->settings.job_seconds - (clock_seconds(ticket->worker_clock) - ticket->worker_seconds);
    ticket->due_at = left > 0 ? monotonic_now() + fmax(left, SHORTEST_LOOK_SECONDS) : NEVER;
    if (left <= 0)
        atomic_store(&ticket->control.stop, true);
}

static void attend(struct jobs *jobs, struct ticket *ticket)
{
    if (ticket->stage == TICKET_WORKING) {
        enforce_limit(jobs, ticket);
        return;
    }
    ticket->stage = TICKET_FINISHED;
    pthread_cond_signal(&jobs->work);
    ticket->users++;
    ticket_settle(jobs, ticket);
    ticket_let_go(ticket);
}

void *clock_main(void *context)
{
    struct jobs *jobs = context;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        struct ticket *first = jobs->tickets;
        for (struct ticket *ticket = first; ticket; ticket = ticket->next)
            first = ticket->due_at < first->due_at ? ticket : first;
        jobs->alarm_at = first ? first->due_at : NEVER;
        if (first && first->due_at <= monotonic_now())
            attend(jobs, first);
        else
            wait_until(jobs, &jobs->alarm, jobs->alarm_at);
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
