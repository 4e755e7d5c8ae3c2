/* Who gets a place, and who goes next.
 *
 * Held jobs go by the timetable. In the other queues tokens take turns, and each token's jobs go in order. A
 * short job that has waited too long all the same, because long ones or slots fill the workers, goes to a
 * spare worker. A running job is never interrupted to make room: starting it again would favour the answers
 * that are quick to find.
 */
#include "jobs/runtime.h"

#include <string.h>

#define PATIENCE_SECONDS 0.4

/* How quickly the owner's own queue moves is a secret from analysts. */
static bool takes_a_place(const struct ticket *ticket, const struct caller *caller)
{
    return (ticket->stage <= TICKET_WAITING || ticket->release_at > 0) &&
           (ticket->kind != QUEUE_OWNER || caller->role == ROLE_OWNER);
}

/* An analyst may hold no more places than are still free, so that no number of them can shut out the next. */
static bool has_room(const struct jobs *jobs, const struct caller *caller, struct fault *fault)
{
    unsigned all = 0;
    unsigned own = 0;
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        all += takes_a_place(ticket, caller);
        own += takes_a_place(ticket, caller) && ticket->job.token == caller->token;
    }
    unsigned most = jobs->settings.max_queued;
    if (all >= most)
        return fail(fault, ERROR_BUSY,
                    "The queue is full, at %u jobs. Nothing was charged. Try again when some have ended.",
                    most);
    return caller->role == ROLE_OWNER || own < most - all ||
           fail(fault, ERROR_RATE_LIMITED,
                "This token has %u jobs waiting, and the rest of the queue is kept for others. Nothing was "
                "charged. Try again when some have ended.",
                own);
}

/* Also books its release. The ticket's job must have its token and its dataset. A `caller` of NULL always
 * finds room. On failure the ticket is freed. */
bool queue_reserve(struct jobs *jobs, struct ticket *ticket, const struct caller *caller, struct fault *fault)
{
    pthread_mutex_lock(&jobs->lock);
    bool reserved = !caller || has_room(jobs, caller, fault);
    if (reserved) {
        timetable_book(jobs, ticket);
        struct ticket **end = &jobs->tickets;
        while (*end)
            end = &(*end)->next;
        *end = ticket;
    }
    pthread_mutex_unlock(&jobs->lock);
    if (!reserved)
        ticket_let_go(ticket);
    return reserved;
}

/* Returns how many tickets are waiting already. */
static unsigned give_turn(const struct jobs *jobs, struct ticket *ticket)
{
    unsigned waiting = 0;
    uint64_t last = jobs->queues[ticket->kind].turn;
    for (const struct ticket *other = jobs->tickets; other; other = other->next) {
        if (other->stage != TICKET_WAITING || other->kind != ticket->kind)
            continue;
        waiting++;
        if (other->job.token == ticket->job.token && other->turn > last)
            last = other->turn;
    }
    ticket->turn = last + 1;
    return waiting;
}

static void wake_workers(struct queue *queue)
{
    pthread_cond_signal(&queue->work);
    pthread_cond_signal(&queue->spare_work);
}

/* From here on the ticket is the queue's, and may be gone at any moment. */
void queue_admit(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job)
{
    struct task *put_away = NULL;
    pthread_mutex_lock(&jobs->lock);
    ticket->job = stored_job_brief(job);
    ticket->admitted_at = monotonic_now();
    ticket->release_at = job->release_at ? fmax(monotonic_time_of(job->release_at), ticket->admitted_at) : 0;
    if (!ticket->task)
        ticket->settle_at = ticket->release_at;
    clock_wake_by(jobs, ticket->settle_at);

    unsigned ahead = give_turn(jobs, ticket);
    ticket->stage = ticket->task ? TICKET_WAITING : TICKET_FINISHED;
    /* A task can be large. Behind a queue it is made again from the stored body when its turn comes. */
    if (ahead >= jobs->settings.workers && !ticket->evaluated) {
        put_away = ticket->task;
        ticket->task = NULL;
    }
    wake_workers(&jobs->queues[ticket->kind]);
    pthread_mutex_unlock(&jobs->lock);
    task_free(put_away);
}

void queue_retire(struct jobs *jobs, struct ticket *ticket)
{
    if (ticket->retired)
        return;
    ticket->retired = true;
    ticket->retired_at = monotonic_now();
    atomic_store(&ticket->control.stop, true);
    struct ticket **link = &jobs->tickets;
    while (*link != ticket)
        link = &(*link)->next;
    *link = ticket->next;
    if (ticket->kind == QUEUE_HELD && ticket->stage == TICKET_RESERVED)
        wake_workers(&jobs->queues[QUEUE_HELD]);
    if (ticket->kind == QUEUE_HELD && ticket->stage == TICKET_WORKING)
        pthread_cond_broadcast(&jobs->pause);
    ticket_let_go(ticket);
}

void queue_withdraw(struct jobs *jobs, struct ticket *ticket)
{
    pthread_mutex_lock(&jobs->lock);
    queue_retire(jobs, ticket);
    pthread_mutex_unlock(&jobs->lock);
}

struct ticket *queue_find(const struct jobs *jobs, const char *id)
{
    struct ticket *ticket = jobs->tickets;
    while (ticket && strcmp(ticket->job.id, id) != 0)
        ticket = ticket->next;
    return ticket;
}

/* Nothing passes a ticket whose charge is still being committed, since it has been promised its release. */
static struct ticket *next_held(const struct jobs *jobs, bool for_spare)
{
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next)
        if (ticket->kind == QUEUE_HELD && ticket->on_spare == for_spare && ticket->stage <= TICKET_WAITING)
            return ticket->stage == TICKET_WAITING ? ticket : NULL;
    return NULL;
}

/* With two spare workers, one at the most is busy when the other asks. */
static int64_t token_on_spare(const struct jobs *jobs, enum queue_kind kind)
{
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next)
        if (ticket->kind == kind && ticket->on_spare && ticket->stage == TICKET_WORKING)
            return ticket->job.token;
    return 0;
}

static struct ticket *next_in_turn(const struct jobs *jobs, const struct worker *worker,
                                   double *look_again_at)
{
    /* Each slot takes one worker from the open queue, whose jobs would otherwise share its core. */
    if (worker->kind == QUEUE_OPEN && !worker->is_spare &&
        jobs->queues[QUEUE_OPEN].busy + jobs->slots >= jobs->settings.workers)
        return NULL;
    double now = monotonic_now();
    int64_t served = worker->is_spare ? token_on_spare(jobs, worker->kind) : 0;
    struct ticket *best = NULL;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (ticket->kind != worker->kind || ticket->stage != TICKET_WAITING ||
            (worker->is_spare && (!ticket->is_short || ticket->job.token == served)))
            continue;
        double overdue_at = ticket->admitted_at + PATIENCE_SECONDS;
        if (worker->is_spare && overdue_at > now)
            *look_again_at = fmin(*look_again_at, overdue_at);
        else if (!best || ticket->turn < best->turn)
            best = ticket;
    }
    return best;
}

/* During a slot no job borrows other cores, where it would slow the held work and be slowed by it. */
static void count_slots(struct jobs *jobs, unsigned slots)
{
    jobs->slots = slots;
    team_pause(jobs->queues[QUEUE_OWNER].team, slots > 0);
    team_pause(jobs->queues[QUEUE_OPEN].team, slots > 0);
}

/* The caller becomes a user of the ticket, and ends with queue_free_worker(). If there is none,
 * `look_again_at` says when there may be one. */
struct ticket *queue_take(struct jobs *jobs, const struct worker *worker, double *look_again_at)
{
    struct queue *queue = &jobs->queues[worker->kind];
    *look_again_at = NEVER;
    struct ticket *ticket = worker->kind == QUEUE_HELD ? next_held(jobs, worker->is_spare)
                                                       : next_in_turn(jobs, worker, look_again_at);
    if (!ticket)
        return NULL;
    if (!worker->is_spare) {
        queue->turn = ticket->turn;
        queue->busy++;
    }
    if (worker->kind == QUEUE_HELD) {
        slot_begin(&ticket->slot, monotonic_now());
        count_slots(jobs, jobs->slots + 1);
    }
    ticket->stage = TICKET_WORKING;
    ticket->on_spare = worker->is_spare;
    ticket->users++;
    wake_workers(queue); /* another takes the next ticket, or takes over the watch */
    return ticket;
}

void queue_free_worker(struct jobs *jobs, const struct worker *worker)
{
    jobs->queues[worker->kind].busy -= !worker->is_spare;
    if (worker->kind == QUEUE_HELD) {
        count_slots(jobs, jobs->slots - 1);
        wake_workers(&jobs->queues[QUEUE_OPEN]);
    }
}
