/* Makes a task's ticket: its hiding, its cost and its stand-in. Only public facts go into them. */
#include "jobs/runtime.h"

#include "base/memory.h"

#include <stdlib.h>

/* In gains: a few seconds of one core at the very most. */
#define SHORT_JOB_COST 1e11
#define NOMINAL_AGENTS 5e4 /* of a sketch */
#define SHORT_SLOT_SECONDS 3

/* At a tiny epsilon a census can miss any dataset, and a slot that allowed for that would never end. */
#define MOST_UNSEEN_AGENTS 1e5

/* A free job's length is no secret. */
static bool judge_free_job(const struct jobs *jobs, struct ticket *ticket, struct row_range range,
                           struct fault *fault)
{
    const struct checked_job *job = &ticket->task->checked;
    struct row_extent extent = {0};
    if (job->reads_agents && range.uploads &&
        !store_measure_selection(jobs->store, (struct row_selection){.range = range}, &extent, fault))
        return false;
    double agents = job->rehearsal.resampled ? job->rehearsal.resampled
                    : extent.rows            ? (double)extent.rows
                                             : NOMINAL_AGENTS;
    ticket->is_short = job->work * agents <= SHORT_JOB_COST;
    return true;
}

struct cost ticket_cost(const struct jobs *jobs, const struct ticket *ticket)
{
    const struct checked_job *job = &ticket->task->checked;
    return (struct cost){&job->request.objective, job->rank, .slowness = jobs->settings.slowness};
}

static void judge_paid_job(const struct jobs *jobs, struct ticket *ticket)
{
    const struct checked_job *job = &ticket->task->checked;
    struct cost cost = ticket_cost(jobs, ticket);
    double unseen = fmin(task_census_threshold(ticket->task), MOST_UNSEEN_AGENTS);
    ticket->assumed =
        cost_usual_size(&cost, job->request.expected_agents ? (double)job->request.expected_agents : unseen);
    const struct workload *longest = &job->quote.workload;
    ticket->bytes = cost_bytes(&cost, longest, ticket->assumed);
    ticket->is_short = slot_seconds(&cost, longest, ticket->assumed) <= SHORT_SLOT_SECONDS;
    /* Which of its plans `auto` follows is known only from the counts that it buys. */
    bool is_planned = job->purpose == PURPOSE_SELECTION && job->request.algorithm == ALGORITHM_AUTO;
    if (ticket->hiding != HIDING_NONE)
        ticket->shortest_seconds =
            slot_seconds(&cost, is_planned ? &(struct workload){0} : longest, ticket->assumed);
}

static bool prepare(const struct jobs *jobs, struct ticket *ticket, struct row_range range, bool must_hold,
                    struct fault *fault)
{
    const struct task *task = ticket->task;
    ticket->is_private = task->is_private && task->checked.reads_agents;
    if (ticket->is_private && (must_hold || task->holds_jobs))
        ticket->hiding = must_hold ? HIDING_HELD : HIDING_VEILED;
    /* A slot is one core's. */
    ticket->control.team = ticket->hiding == HIDING_HELD ? NULL : jobs->teams[queue_of(ticket)];
    if (ticket->is_private)
        judge_paid_job(jobs, ticket);
    return ticket->is_private || judge_free_job(jobs, ticket, range, fault);
}

/* Takes over the task, also when it fails. A ticket without a task has no work left but to be settled. With
 * `must_hold`, a task that reads private agents is held, and not only veiled. */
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
    ticket->users = 1;
    ticket->due_at = NEVER;
    if (!task || prepare(jobs, ticket, range, must_hold, fault))
        return ticket;
    ticket_let_go(ticket);
    return NULL;
}

bool ticket_make_stand_in(struct ticket *ticket, struct fault *fault)
{
    return !ticket->task || !ticket->task->is_private ||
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
