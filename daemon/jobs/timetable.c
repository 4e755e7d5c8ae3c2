/* When each held job will be released.
 *
 * Held jobs get their slots in the order of their acceptance, so a later job never moves an earlier one's
 * release. A spare worker keeps one token's batch from holding up another's single short job.
 */
#include "jobs/runtime.h"

/* A slot up to this length may go to the spare worker, if it would start this much sooner there. */
static const double SHORT_SLOT_SECONDS = 3, WORTH_PASSING_SECONDS = 1;

/* A listing asks about many jobs, and is answered from one working-out. */
static const double FRESH_SECONDS = 0.01;
/* A slot starts a moment after the one before it, which is not worth announcing. */
static const double UNNOTICED_SECONDS = 0.1;

static bool wants_worker(const struct ticket *ticket)
{
    return ticket->kind == QUEUE_HELD && ticket->stage <= TICKET_WORKING;
}

/* When the first of the workers is free, or the spare one. */
static double *free_at(struct jobs *jobs, bool on_spare)
{
    double *times = jobs->timetable.free_at, *first = times;
    if (on_spare)
        return times + jobs->settings.workers;
    for (unsigned at = 1; at < jobs->settings.workers; at++)
        first = times[at] < *first ? times + at : first;
    return first;
}

/* Sets every held ticket's `due_at`. Each worker takes its tickets in order, so those at work come first. */
static void work_out(struct jobs *jobs, double now)
{
    for (unsigned at = 0; at <= jobs->settings.workers; at++)
        jobs->timetable.free_at[at] = now;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (!wants_worker(ticket))
            continue;
        double *time = free_at(jobs, ticket->on_spare);
        ticket->due_at = ticket->stage == TICKET_WORKING ? slot_expected_end(&ticket->slot, now)
                                                         : *time + ticket->slot.seconds;
        *time = fmax(*time, ticket->due_at);
    }
    jobs->timetable.worked_out_at = now;
}

static bool may_pass(struct jobs *jobs, const struct ticket *ticket)
{
    for (const struct ticket *other = jobs->tickets; other; other = other->next)
        if (wants_worker(other) && other->job.token == ticket->job.token)
            return false;
    return ticket->slot.seconds <= SHORT_SLOT_SECONDS &&
           *free_at(jobs, true) + WORTH_PASSING_SECONDS < *free_at(jobs, false);
}

static bool shares_period(const struct ticket *ticket, const struct ticket *other)
{
    return other->kind == QUEUE_HELD && other->job.dataset_id == ticket->job.dataset_id &&
           isfinite(other->slot.release_seconds);
}

/* With release_seconds the owner says that a job may need a worker for that long, so the dataset releases
 * only one job for each worker in such a period. Its slots may be shorter, and then other datasets use the
 * rest. */
static double period_start(const struct jobs *jobs, const struct ticket *ticket, double now)
{
    unsigned left = 0;
    for (const struct ticket *other = jobs->tickets; other; other = other->next)
        left += shares_period(ticket, other);
    for (const struct ticket *other = jobs->tickets; other; other = other->next)
        if (shares_period(ticket, other) && left-- == jobs->settings.workers)
            return fmax(now, other->release_at);
    return now;
}

/* Promises a release to a ticket that is not in the queue yet, if it is to have one. */
void timetable_book(struct jobs *jobs, struct ticket *ticket)
{
    double now = monotonic_now(), period = ticket->slot.release_seconds;
    double wait = isfinite(period) ? period : 0;
    ticket->due_at = now;
    if (ticket->kind == QUEUE_HELD) {
        work_out(jobs, now);
        ticket->on_spare = may_pass(jobs, ticket);
        ticket->due_at = *free_at(jobs, ticket->on_spare) + ticket->slot.seconds;
        if (isfinite(period))
            wait += period_start(jobs, ticket, now) - now;
        wait = fmax(wait, ticket->due_at - now);
    }
    ticket->release_after = llround(wait * 1000);
    ticket->release_at = wait > 0 ? now + wait : 0;
}

void timetable_refresh(struct jobs *jobs)
{
    double now = monotonic_now();
    if (now - jobs->timetable.worked_out_at > FRESH_SECONDS)
        work_out(jobs, now);
}

/* How far a release has moved from its promise: later if a slot has doubled, and earlier if a job was
 * cancelled. Under release_seconds it never comes early. */
double timetable_shift(const struct ticket *ticket)
{
    double shift = ticket->kind == QUEUE_HELD ? ticket->due_at - ticket->release_at : 0;
    bool may_advance = !isfinite(ticket->slot.release_seconds);
    return shift > UNNOTICED_SECONDS || (may_advance && shift < -UNNOTICED_SECONDS) ? shift : 0;
}
