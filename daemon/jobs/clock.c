/* What happens at a set time: time limits, releases, and further tries at committing an answer. */
#include "jobs/runtime.h"

#include "store/job_changes.h"

static const double SHORTEST_LOOK_SECONDS = 0.01;

static struct job_end end_of(const struct ticket *ticket)
{
    struct job_end end = {.failure = &ticket->failure, .overran = ticket->slot.overran};
    end.is_stand_in = !ticket->answer.text && ticket->stand_in.text;
    if (ticket->answer.text || end.is_stand_in)
        end.answer = end.is_stand_in ? &ticket->stand_in : &ticket->answer;
    return end;
}

static void settle_again_at(struct jobs *jobs, struct ticket *ticket, double time)
{
    ticket->settle_at = time;
    clock_wake_by(jobs, time);
}

/* The owner has the answer. For everyone else the job goes on as if it had had a slot since its acceptance.
 */
static void veil(struct jobs *jobs, struct ticket *ticket, enum job_state state)
{
    slot_begin(&ticket->slot, ticket->admitted_at);
    slot_finish(&ticket->slot, monotonic_now(), 0, slot_secret_chance());
    ticket->stage = TICKET_VEILED;
    ticket->job.state = state;
    ticket->try_counted = false;
    job_answer_release(&ticket->stand_in);
    job_answer_release(&ticket->answer);
    settle_again_at(jobs, ticket, ticket->slot.ends_at);
}

static void unveil(struct jobs *jobs, struct ticket *ticket)
{
    queue_retire(jobs, ticket);
    pthread_mutex_unlock(&jobs->lock);
    if (jobs->settings.unveiled)
        jobs->settings.unveiled(jobs->settings.context, ticket->job.id);
    pthread_mutex_lock(&jobs->lock);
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
    if (!committed && !complained)
        notify_operator(jobs, "The end of job %s cannot be committed yet. %s", job.id, fault.detail);

    pthread_mutex_lock(&jobs->lock);
    if (!committed)
        settle_again_at(jobs, ticket, monotonic_now() + retry_seconds(++ticket->failed_commits));
    else if (ticket->kind == QUEUE_OWNER && moved)
        veil(jobs, ticket, job.state);
    else
        queue_retire(jobs, ticket);
    if (committed && moved) {
        pthread_mutex_unlock(&jobs->lock);
        announce_end(jobs, &job);
        pthread_mutex_lock(&jobs->lock);
    }
}

/* A job that is paid for is held to its worker's processor time, so that a busy machine costs it no answer.
 */
static void enforce_limit(const struct jobs *jobs, struct ticket *ticket, double now)
{
    double left = 0;
    if (ticket->is_private)
        left = jobs->settings.job_seconds - (clock_seconds(ticket->worker_clock) - ticket->worker_seconds);
    ticket->stop_at = left > 0 ? now + fmax(left, SHORTEST_LOOK_SECONDS) : NEVER;
    if (left <= 0)
        atomic_store(&ticket->control.stop, true);
}

/* Stops the jobs that are past their limit. Gives the ticket that is longest due, or else sets the alarm. */
static struct ticket *find_due(struct jobs *jobs)
{
    double now = monotonic_now();
    struct ticket *due = NULL;
    jobs->alarm_at = NEVER;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (ticket->stop_at <= now)
            enforce_limit(jobs, ticket, now);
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
        if (due->stage == TICKET_VEILED)
            unveil(jobs, due);
        else
            ticket_settle(jobs, due);
        ticket_let_go(due);
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
