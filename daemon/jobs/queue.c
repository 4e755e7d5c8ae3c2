/* Who gets a place, and who goes next.
 *
 * Tokens take turns, and each token's jobs go in order. A short job that has waited too long all the same,
 * because long ones fill the workers, goes to a spare worker. A running job is never interrupted to make
 * room: starting it again would favour the answers that are quick to find.
 */
#include "jobs/runtime.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define PATIENCE_SECONDS 0.4

/* In gains: a few seconds of one core at the very most. */
#define SHORT_JOB_COST 1e11

/* A private dataset's size must not decide anything that can be seen, so all count as this many agents. */
#define NOMINAL_AGENTS 5e4

static bool classify(struct jobs *jobs, struct ticket *ticket, struct row_range range, struct fault *fault)
{
    const struct task *task = ticket->task;
    struct row_extent extent = {0};
    if (!task->is_private && task->checked.reads_agents && range.uploads &&
        !store_measure_rows(jobs->store, range, &extent, fault))
        return false;
    double agents = extent.rows ? (double)extent.rows : NOMINAL_AGENTS;
    if (task->checked.rehearsal.resampled)
        agents = task->checked.rehearsal.resampled;
    ticket->is_short = task->checked.work * agents <= SHORT_JOB_COST;
    return true;
}

static void ticket_free(struct ticket *ticket)
{
    task_free(ticket->task);
    job_answer_release(&ticket->stand_in);
    job_answer_release(&ticket->answer);
    free(ticket);
}

/* Takes over the task, also when it fails. A ticket without a task has no work left but to be settled. */
struct ticket *ticket_new(struct jobs *jobs, struct task *task, struct row_range range, struct fault *fault)
{
    struct ticket *ticket = NEW(struct ticket);
    if (!ticket) {
        task_free(task);
        (void)fail_memory(fault);
        return NULL;
    }
    ticket->task = task;
    ticket->control.team = jobs->team;
    ticket->users = 1;
    ticket->stop_at = NEVER;
    ticket->settle_at = NEVER;
    if (!task || (classify(jobs, ticket, range, fault) &&
                  (!task->needs_stand_in || task_stand_in(task, &ticket->stand_in, fault))))
        return ticket;
    ticket_free(ticket);
    return NULL;
}

void ticket_let_go(struct ticket *ticket)
{
    if (--ticket->users == 0)
        ticket_free(ticket);
}

static bool takes_a_place(const struct ticket *ticket)
{
    return ticket->stage <= TICKET_WAITING || ticket->is_held;
}

/* An analyst may hold no more places than are still free, so that no number of them can shut out the next. */
static bool has_room(const struct jobs *jobs, const struct caller *caller, struct fault *fault)
{
    unsigned all = 0;
    unsigned own = 0;
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        all += takes_a_place(ticket);
        own += takes_a_place(ticket) && ticket->job.token == caller->token;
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

/* A `caller` of NULL always finds room. On failure the ticket is freed. */
bool queue_reserve(struct jobs *jobs, struct ticket *ticket, const struct caller *caller, struct fault *fault)
{
    ticket->job.token = caller ? caller->token : 0;
    pthread_mutex_lock(&jobs->lock);
    bool reserved = !caller || has_room(jobs, caller, fault);
    struct ticket **end = &jobs->tickets;
    while (*end)
        end = &(*end)->next;
    if (reserved)
        *end = ticket;
    pthread_mutex_unlock(&jobs->lock);
    if (!reserved)
        ticket_free(ticket);
    return reserved;
}

/* Returns how many tickets are waiting already. */
static unsigned give_turn(const struct jobs *jobs, struct ticket *ticket)
{
    unsigned waiting = 0;
    uint64_t last = jobs->turn;
    for (const struct ticket *other = jobs->tickets; other; other = other->next) {
        waiting += other->stage == TICKET_WAITING;
        if (other->stage == TICKET_WAITING && other->job.token == ticket->job.token && other->turn > last)
            last = other->turn;
    }
    ticket->turn = last + 1;
    return waiting;
}

/* From here on the ticket is the queue's, and may be gone at any moment. */
void queue_admit(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job)
{
    struct task *put_away = NULL;
    pthread_mutex_lock(&jobs->lock);
    ticket->job = stored_job_brief(job);
    ticket->admitted_at = monotonic_now();
    ticket->is_held = job->release_at != 0;
    if (ticket->is_held)
        ticket->settle_at = monotonic_time_of(job->release_at);
    else if (!ticket->task)
        ticket->settle_at = ticket->admitted_at;
    clock_wake_by(jobs, ticket->settle_at);

    unsigned ahead = give_turn(jobs, ticket);
    ticket->stage = ticket->task ? TICKET_WAITING : TICKET_FINISHED;
    /* A task can be large. Behind a queue it is made again from the stored body when its turn comes. */
    if (ahead >= jobs->settings.workers && !ticket->evaluated) {
        put_away = ticket->task;
        ticket->task = NULL;
    }
    pthread_cond_signal(&jobs->work);
    pthread_cond_signal(&jobs->spare_work);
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

/* With two spare workers, one at the most is busy when the other asks. */
static int64_t token_on_spare(const struct jobs *jobs)
{
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next)
        if (ticket->on_spare && ticket->stage == TICKET_WORKING)
            return ticket->job.token;
    return 0;
}

/* The caller becomes a user of the ticket. If there is none, `look_again_at` says when there may be one. */
struct ticket *queue_take(struct jobs *jobs, bool for_spare, double *look_again_at)
{
    double now = monotonic_now();
    int64_t served = for_spare ? token_on_spare(jobs) : 0;
    struct ticket *best = NULL;
    *look_again_at = NEVER;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (ticket->stage != TICKET_WAITING ||
            (for_spare && (!ticket->is_short || ticket->job.token == served)))
            continue;
        double overdue_at = ticket->admitted_at + PATIENCE_SECONDS;
        if (for_spare && overdue_at > now)
            *look_again_at = fmin(*look_again_at, overdue_at);
        else if (!best || ticket->turn < best->turn)
            best = ticket;
    }
    if (!best)
        return NULL;
    if (for_spare)
        pthread_cond_signal(&jobs->spare_work); /* the other spare takes over the watch */
    else
        jobs->turn = best->turn;
    best->stage = TICKET_WORKING;
    best->on_spare = for_spare;
    best->users++;
    return best;
}
