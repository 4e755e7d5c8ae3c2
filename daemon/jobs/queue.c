/* Who gets into a queue, and who gets a place among its workers.
 *
 * Tokens take turns, and each token's jobs go in order. When `workers` places are taken, a job may still have
 * a spare one if its token has no job of its kind, short or long, under way. A running job is never
 * interrupted to make room: starting it again would favour the answers that are quick to find.
 */
#include "jobs/runtime.h"

#include <string.h>

/* How quickly the owner's own queue moves is a secret from analysts. */
static bool is_queued(const struct ticket *ticket, const struct caller *caller)
{
    if (ticket->hiding == HIDING_VEILED)
        return ticket->stage <= TICKET_WAITING && caller->role == ROLE_OWNER;
    return ticket->stage <= TICKET_WAITING || ticket->job.release_at;
}

/* An analyst may have no more jobs queued than there is still room for, so that no number of them can shut
 * out the next. */
static bool has_room(const struct jobs *jobs, const struct caller *caller, struct fault *fault)
{
    unsigned all = 0;
    unsigned own = 0;
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        all += is_queued(ticket, caller);
        own += is_queued(ticket, caller) && ticket->job.token == caller->token;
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

/* The ticket's job must have its token. A `caller` of NULL always finds room.
 * On failure the ticket is freed. */
bool queue_reserve(struct jobs *jobs, struct ticket *ticket, const struct caller *caller, struct fault *fault)
{
    pthread_mutex_lock(&jobs->lock);
    ticket->is_owners = caller && caller->role == ROLE_OWNER;
    bool reserved = !caller || has_room(jobs, caller, fault);
    if (reserved) {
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
    uint64_t last = jobs->turns[queue_of(ticket)];
    for (const struct ticket *other = jobs->tickets; other; other = other->next) {
        if (other->stage != TICKET_WAITING || queue_of(other) != queue_of(ticket))
            continue;
        waiting++;
        if (other->job.token == ticket->job.token && other->turn > last)
            last = other->turn;
    }
    ticket->turn = last + 1;
    return waiting;
}

/* A veiled job's wait is hidden with its work. Who is ahead of it is judged as others see it, by releases. */
static double backlog_seconds(const struct jobs *jobs)
{
    double seconds = 0;
    for (const struct ticket *other = jobs->tickets; other; other = other->next)
        if (other->hiding == HIDING_VEILED && other->stage > TICKET_RESERVED)
            seconds += other->shortest_seconds - SHORTEST_SLOT_SECONDS;
    return seconds / jobs->settings.workers;
}

/* From here on the ticket is the queue's, and may be gone at any moment. */
void queue_admit(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job)
{
    struct task *put_away = NULL;
    pthread_mutex_lock(&jobs->lock);
    ticket->job = stored_job_brief(job);
    ticket->users += ticket->is_evaluation;
    ticket->began_at = monotonic_now();
    ticket->backlog_seconds = ticket->hiding == HIDING_VEILED ? backlog_seconds(jobs) : 0;
    if (!ticket->task)
        ticket_set_due(jobs, ticket, ticket->began_at);

    unsigned ahead = give_turn(jobs, ticket);
    ticket->stage = ticket->task ? TICKET_WAITING : TICKET_FINISHED;
    /* A task can be large. Behind a queue it is made again from the stored body when its turn comes. */
    if (ahead >= jobs->settings.workers && !ticket->is_evaluation) {
        put_away = ticket->task;
        ticket->task = NULL;
    }
    pthread_cond_signal(&jobs->work);
    pthread_mutex_unlock(&jobs->lock);
    task_free(put_away);
}

void queue_retire(struct jobs *jobs, struct ticket *ticket)
{
    if (ticket->retired)
        return;
    ticket->retired = true;
    atomic_store(&ticket->control.stop, true);
    struct ticket **link = &jobs->tickets;
    while (*link != ticket)
        link = &(*link)->next;
    *link = ticket->next;
    pthread_cond_signal(&jobs->work);
    ticket_let_go(ticket);
}

void queue_withdraw(struct jobs *jobs, struct ticket *ticket)
{
    HOLD(&jobs->lock);
    queue_retire(jobs, ticket);
}

struct ticket *queue_find(const struct jobs *jobs, const char *id)
{
    struct ticket *ticket = jobs->tickets;
    while (ticket && strcmp(ticket->job.id, id) != 0)
        ticket = ticket->next;
    return ticket;
}

/* Those of one queue that are taken. */
struct places {
    struct ticket *first;
    unsigned count;
    double bytes;
    bool has_slot;
};

static struct places places_of(const struct jobs *jobs, enum queue queue)
{
    struct places places = {0};
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (queue_of(ticket) != queue || (ticket->stage != TICKET_WORKING && ticket->stage != TICKET_IDLING))
            continue;
        ticket->next_placed = places.first;
        places = (struct places){ticket, places.count + 1, places.bytes + ticket->bytes,
                                 places.has_slot || ticket->hiding == HIDING_HELD};
    }
    return places;
}

/* Long jobs may take only half of the spare places, so that they can never starve a short one. The last is
 * kept for an owner. */
static bool finds_place(const struct jobs *jobs, const struct places *places, const struct ticket *ticket)
{
    unsigned workers = jobs->settings.workers;
    if (places->count < workers)
        return true;
    for (const struct ticket *other = places->first; other; other = other->next_placed)
        if (other->job.token == ticket->job.token && other->is_short == ticket->is_short)
            return false;
    unsigned spare = ticket->is_owners  ? SPARE_PLACES
                     : ticket->is_short ? SPARE_PLACES - 1
                                        : SPARE_PLACES / 2;
    return places->count < workers + spare;
}

/* A paid job that does not fit in memory beside the others waits, and no later paid job passes it. */
static struct ticket *next_in_turn(const struct jobs *jobs, enum queue queue, const struct places *places)
{
    struct ticket *paid = NULL, *unpaid = NULL;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        struct ticket **best = ticket->is_private ? &paid : &unpaid;
        if (queue_of(ticket) == queue && ticket->stage == TICKET_WAITING &&
            (!*best || ticket->turn < (*best)->turn) && finds_place(jobs, places, ticket))
            *best = ticket;
    }
    if (!paid || (places->bytes > 0 && places->bytes + paid->bytes > jobs->settings.job_bytes))
        return unpaid;
    return unpaid && unpaid->turn < paid->turn ? unpaid : paid;
}

/* The caller becomes a user of the ticket. NULL if no job may start now. */
struct ticket *queue_take(struct jobs *jobs)
{
    struct places common = places_of(jobs, QUEUE_COMMON), veiled = places_of(jobs, QUEUE_VEILED);
    struct ticket *ticket = next_in_turn(jobs, QUEUE_COMMON, &common);
    ticket = ticket ? ticket : next_in_turn(jobs, QUEUE_VEILED, &veiled);
    bool is_held = ticket && ticket->hiding == HIDING_HELD;
    /* During a slot no job borrows other cores, where it would slow the held work and be slowed by it. */
    for (enum queue queue = 0; queue < QUEUE_COUNT; queue++)
        team_pause(jobs->teams[queue], common.has_slot || is_held);
    if (!ticket)
        return NULL;
    if (is_held)
        ticket->began_at = monotonic_now();
    uint64_t *turn = &jobs->turns[queue_of(ticket)];
    *turn = ticket->turn > *turn ? ticket->turn : *turn;
    ticket->stage = TICKET_WORKING;
    ticket->users++;
    pthread_cond_signal(&jobs->work); /* another takes the next ticket */
    return ticket;
}
