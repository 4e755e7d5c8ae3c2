/* Makes a task's ticket: its queue, its slot and its stand-in. Only public facts go into them. */
#include "jobs/runtime.h"

#include "base/memory.h"

#include <stdlib.h>

/* In gains: a few seconds of one core at the very most. */
#define SHORT_JOB_COST 1e11

/* A private dataset's size must not decide anything that can be seen, so all count as this many agents. */
#define NOMINAL_AGENTS 5e4

static bool judge_length(const struct jobs *jobs, struct ticket *ticket, struct row_range range,
                         struct fault *fault)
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

static struct slot slot_for(const struct jobs *jobs, const struct ticket *ticket)
{
    const struct checked_job *job = &ticket->task->checked;
    struct solve_quote quote = job->quote;
    quote.rank = job->rank;
    struct cost cost = {0};
    if (ticket->is_private)
        cost = cost_of(&job->request.objective, &quote, jobs->settings.slowness);
    return slot_plan(cost, (double)job->request.expected_agents, (double)ticket->task->release_after / 1000);
}

static enum queue_kind queue_for(const struct ticket *ticket, bool must_hold)
{
    if (!ticket->is_private)
        return QUEUE_OPEN;
    if (must_hold || ticket->task->release_after)
        return QUEUE_HELD;
    return ticket->task->holds_jobs ? QUEUE_OWNER : QUEUE_OPEN;
}

static bool prepare(const struct jobs *jobs, struct ticket *ticket, struct row_range range, bool must_hold,
                    struct fault *fault)
{
    const struct task *task = ticket->task;
    ticket->is_private = task->is_private && task->checked.reads_agents;
    ticket->kind = queue_for(ticket, must_hold);
    ticket->control.team = jobs->queues[ticket->kind].team;
    ticket->control.wants_size = ticket->kind == QUEUE_HELD;
    ticket->slot = slot_for(jobs, ticket);
    return judge_length(jobs, ticket, range, fault);
}

/* Takes over the task, also when it fails. A ticket without a task has no work left but to be settled. With
 * `must_hold`, a task that reads private agents is held even if its dataset sets no release_seconds. */
struct ticket *ticket_new(const struct jobs *jobs, struct task *task, struct row_range range, bool must_hold,
                          struct fault *fault)
{
    struct ticket *ticket = NEW(struct ticket);
    if (!ticket) {
        task_free(task);
        (void)fail_memory(fault);
        return NULL;
    }
    ticket->task = task;
    ticket->kind = QUEUE_OPEN;
    ticket->users = 1;
    ticket->stop_at = ticket->settle_at = ticket->slot.release_seconds = NEVER;
    if (!task || prepare(jobs, ticket, range, must_hold, fault))
        return ticket;
    ticket_let_go(ticket);
    return NULL;
}

bool ticket_make_stand_in(struct ticket *ticket, struct fault *fault)
{
    return !ticket->task || !ticket->task->needs_stand_in ||
           task_stand_in(ticket->task, &ticket->stand_in, fault);
}

void ticket_let_go(struct ticket *ticket)
{
    if (--ticket->users > 0)
        return;
    task_free(ticket->task);
    job_answer_release(&ticket->stand_in);
    job_answer_release(&ticket->answer);
    free(ticket);
}
