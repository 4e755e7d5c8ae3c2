/* Takes tickets from the queue and runs them. The lock is held throughout, but for the store and the solver.
 */
#include "jobs/runtime.h"

#include "store/censuses.h"
#include "store/job_changes.h"

enum {
    ATTEMPTS = 3
};

static const double MEMORY_WAIT_SECONDS = 0.25;

/* The try is committed before any agent is read. False if the job is not to run after all. */
static bool count_try(struct jobs *jobs, struct ticket *ticket)
{
    for (unsigned failures = 0; !jobs->stopping && !ticket->retired;) {
        pthread_mutex_unlock(&jobs->lock);
        struct fault fault;
        bool moved = false;
        bool committed = store_start_job(jobs->store, ticket->job.id, &moved, &fault);
        if (!committed && failures == 0)
            log_notice("Job %s cannot start yet. %s", ticket->job.id, fault.detail);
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

/* A census that is not committed is not used, or a job that runs again would show a second one. */
static struct census take_census(struct jobs *jobs, struct ticket *ticket, const struct agent_view *view)
{
    struct census drawn = task_take_census(ticket->task, view);
    struct stored_census kept = {llround(drawn.agents), llround(drawn.length)};
    if (!store_keep_census(jobs->store, ticket->job.id, &kept, &(struct fault){0}))
        return (struct census){0};
    return (struct census){(double)kept.agents, (double)kept.length};
}

static double paid_seconds(const struct jobs *jobs, const struct ticket *ticket, const struct agents *agents,
                           struct census census)
{
    struct cost cost = ticket_cost(jobs, ticket);
    /* The columns are public, but an empty dataset has none. So they count only once a census has seen
     * agents. */
    cost.has_counts = census.agents > 0 && agents->counts;
    cost.is_plain =
        census.agents > 0 && agents->coordinates && !agents->first_row && !agents->counts && !agents->weights;
    struct census size = {fmax(ticket->assumed.agents, census.agents),
                          fmax(ticket->assumed.length, census.length)};
    return slot_seconds(&cost, &ticket->control.workload, size);
}

static bool attempt(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job,
                    struct job_answer *answer, struct fault *fault)
{
    AUTO(agent_view_release) struct agent_view view = {0};
    struct row_range range = {job->dataset_id, job->uploads};
    if (!task_open_agents(jobs->catalogue, ticket->task, range, &ticket->control.stop, &view, fault))
        return false;
    if (ticket->hiding == HIDING_NONE)
        return task_run(ticket->task, &view, &ticket->control, answer, fault);
    struct census census = take_census(jobs, ticket, &view);
    bool solved = task_run(ticket->task, &view, &ticket->control, answer, fault);
    ticket->paid_seconds = paid_seconds(jobs, ticket, &view.agents, census);
    return solved;
}

/* A held job's slot begins after this, or an analyst could fill it with a request that is slow to read. */
static bool restore_task(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job,
                         struct fault *fault)
{
    pthread_mutex_unlock(&jobs->lock);
    ticket->task = task_restore(jobs->catalogue, job, fault);
    pthread_mutex_lock(&jobs->lock);
    if (ticket->hiding == HIDING_HELD)
        ticket->began_at = monotonic_now();
    return ticket->task != NULL;
}

static bool run_once(struct jobs *jobs, struct ticket *ticket, struct job_answer *answer, struct fault *fault)
{
    struct stored_job job = ticket->job;
    bool has_task = ticket->task || restore_task(jobs, ticket, &job, fault);
    pthread_mutex_unlock(&jobs->lock);
    bool solved = has_task && attempt(jobs, ticket, &job, answer, fault);
    if (solved) {
        task_free(ticket->task);
        ticket->task = NULL;
    } else if (fault->code == ERROR_OUT_OF_MEMORY) {
        catalogue_forget_rows(jobs->catalogue);
    }
    pthread_mutex_lock(&jobs->lock);
    if (!solved && atomic_load(&ticket->control.stop))
        fault_set(
            fault, ERROR_TOO_MUCH_WORK, NULL,
            "The job reached the daemon's time limit of %g seconds. Make it smaller, or ask the operator "
            "for a longer limit.",
            jobs->settings.job_seconds);
    return solved;
}

static bool free_work_runs(const struct jobs *jobs)
{
    for (const struct ticket *other = jobs->tickets; other; other = other->next)
        if (other->stage == TICKET_WORKING && !other->is_private)
            return true;
    return false;
}

/* Memory or the disk may be short only for a moment. A paid job waits for the memory that free work holds. */
static bool may_try_again(struct jobs *jobs, struct ticket *ticket, enum error_code code, unsigned *failures)
{
    if (code == ERROR_OUT_OF_MEMORY && ticket->is_private && free_work_runs(jobs)) {
        wait_until(jobs, &jobs->pause, monotonic_now() + MEMORY_WAIT_SECONDS);
        return true;
    }
    return (code == ERROR_OUT_OF_MEMORY || code == ERROR_STORAGE) && ++*failures < ATTEMPTS;
}

static bool run(struct jobs *jobs, struct ticket *ticket, struct job_answer *answer, struct fault *fault)
{
    ticket->worker_seconds = clock_seconds(ticket->worker_clock);
    ticket_set_due(jobs, ticket, monotonic_now() + jobs->settings.job_seconds);
    for (unsigned failures = 0; !run_once(jobs, ticket, answer, fault);) {
        if (ticket->retired || jobs->stopping)
            return false;
        if (ticket->rerun) {
            ticket->rerun = false;
            atomic_store(&ticket->control.stop, false);
        } else if (!may_try_again(jobs, ticket, fault->code, &failures)) {
            return false;
        }
    }
    return true;
}

static void evaluate(struct jobs *jobs, struct ticket *ticket)
{
    struct job_answer answer = {0};
    struct fault fault;
    if (!run(jobs, ticket, &answer, &fault))
        ticket->failure = fault;
    ticket->answer = answer;
    queue_retire(jobs, ticket);
    pthread_mutex_unlock(&jobs->lock);
    jobs->settings.wake(jobs->settings.context, ticket->job.id, false);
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

static double end_of_slot(struct ticket *ticket)
{
    double allowed = fmax(ticket->shortest_seconds, ticket->paid_seconds) + ticket->backlog_seconds;
    double searched = slot_search_seconds(ticket->control.search_seconds);
    double seconds =
        slot_covering(allowed, monotonic_now() - ticket->began_at - searched, slot_secret_chance());
    ticket->overran = ticket->hiding == HIDING_HELD && seconds > allowed;
    return ticket->began_at + seconds + searched;
}

static void work(struct jobs *jobs, struct ticket *ticket)
{
    if (!find_answer(jobs, ticket) || ticket->retired)
        return;
    if (ticket->hiding == HIDING_HELD) {
        ticket->stage = TICKET_IDLING;
        ticket_set_due(jobs, ticket, end_of_slot(ticket));
        return;
    }
    if (ticket->hiding == HIDING_VEILED)
        ticket->job.release_at = stored_time_of(end_of_slot(ticket));
    ticket->stage = TICKET_FINISHED;
    ticket_settle(jobs, ticket);
}

void *worker_main(void *context)
{
    struct jobs *jobs = context;
    clockid_t own_clock = CLOCK_MONOTONIC;
    if (pthread_getcpuclockid(pthread_self(), &own_clock) != 0)
        own_clock = CLOCK_MONOTONIC;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        struct ticket *ticket = queue_take(jobs);
        if (!ticket) {
            wait_until(jobs, &jobs->work, NEVER);
            continue;
        }
        ticket->worker_clock = own_clock;
        if (ticket->is_evaluation)
            evaluate(jobs, ticket);
        else
            work(jobs, ticket);
        ticket_let_go(ticket);
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
