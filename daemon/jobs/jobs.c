/* The runtime's start and stop, and what callers ask about jobs that are under way. */
#include "jobs/runtime.h"

#include "base/memory.h"
#include "store/job_changes.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A job starts a moment after its acceptance, which is not worth announcing. */
static const int64_t UNNOTICED_MILLISECONDS = 100;

static unsigned count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

static double physical_bytes(void)
{
    long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
}

static struct jobs_settings with_defaults(struct jobs_settings settings)
{
    settings.workers = settings.workers ? settings.workers : count_cores();
    settings.job_bytes = settings.job_bytes > 0 ? settings.job_bytes : physical_bytes();
    settings.slowness = settings.slowness > 0 ? settings.slowness : cost_measure_slowness();
    return settings;
}

static bool start_threads(struct jobs *jobs, struct fault *fault)
{
    unsigned wanted = 1 + QUEUE_COUNT * (jobs->settings.workers + SPARE_PLACES);
    jobs->threads = NEW_ARRAY(pthread_t, wanted);
    if (!jobs->threads)
        return fail_memory(fault);
    for (unsigned at = 0; at < wanted; at++, jobs->thread_count++)
        if (pthread_create(&jobs->threads[at], NULL, at == 0 ? clock_main : worker_main, jobs) != 0)
            return fail(fault, ERROR_OUT_OF_MEMORY, "Cannot start %u threads. Ask for fewer with --workers.",
                        wanted);
    return true;
}

static bool start_teams(struct jobs *jobs, struct fault *fault)
{
    for (enum queue queue = 0; queue < QUEUE_COUNT; queue++)
        if (!(jobs->teams[queue] = team_new(count_cores() - 1, fault)))
            return false;
    return true;
}

struct jobs *jobs_start(struct catalogue *catalogue, const struct jobs_settings *settings,
                        struct fault *fault)
{
    struct jobs *jobs = NEW(struct jobs);
    if (!jobs) {
        (void)fail_memory(fault);
        return NULL;
    }
    *jobs = (struct jobs){
        .store = catalogue->store,
        .catalogue = catalogue,
        .settings = with_defaults(*settings),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work = PTHREAD_COND_INITIALIZER,
        .alarm = PTHREAD_COND_INITIALIZER,
        .pause = PTHREAD_COND_INITIALIZER,
        .alarm_at = NEVER,
    };
    catalogue->cancelled = announce_cancelled;
    catalogue->rows_erased = rerun_after_erasure;
    catalogue->cancelled_context = jobs;
    if (start_teams(jobs, fault) && recover_jobs(jobs, fault) && start_threads(jobs, fault))
        return jobs;
    jobs_stop(jobs);
    return NULL;
}

static void join_threads(struct jobs *jobs)
{
    pthread_mutex_lock(&jobs->lock);
    jobs->stopping = true;
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next)
        atomic_store(&ticket->control.stop, true);
    pthread_cond_broadcast(&jobs->work);
    pthread_cond_broadcast(&jobs->alarm);
    pthread_cond_broadcast(&jobs->pause);
    pthread_mutex_unlock(&jobs->lock);
    for (unsigned at = 0; at < jobs->thread_count; at++)
        pthread_join(jobs->threads[at], NULL);
}

static void abandon(struct jobs *jobs, struct ticket *ticket)
{
    struct fault fault;
    if (ticket->committed)
        announce_end(jobs, &ticket->job);
    else if (ticket->try_counted && !store_suspend_job(jobs->store, ticket->job.id, &fault))
        log_notice("This stop counts as one of the tries of job %s. %s", ticket->job.id, fault.detail);
    queue_withdraw(jobs, ticket);
}

void jobs_stop(struct jobs *jobs)
{
    if (!jobs)
        return;
    join_threads(jobs);
    while (jobs->tickets)
        abandon(jobs, jobs->tickets);
    jobs->catalogue->cancelled = NULL;
    jobs->catalogue->rows_erased = NULL;
    for (enum queue queue = 0; queue < QUEUE_COUNT; queue++)
        team_free(jobs->teams[queue]);
    free(jobs->threads);
    free(jobs);
}

const char *jobs_answer_of(struct jobs *jobs, const struct ticket *evaluation, struct fault *fault)
{
    HOLD(&jobs->lock);
    if (evaluation->retired) {
        *fault = evaluation->failure;
        return evaluation->answer.text;
    }
    fault_set(fault, ERROR_BUSY, NULL, "The workers did not finish this in time. Try again later.");
    snprintf(fault->awaited, sizeof fault->awaited, "%s", evaluation->job.id);
    return NULL;
}

void jobs_abandon(struct jobs *jobs, struct ticket *evaluation)
{
    HOLD(&jobs->lock);
    queue_retire(jobs, evaluation);
    ticket_let_go(evaluation);
}

bool jobs_is_veiled(struct jobs *jobs, const char *id)
{
    HOLD(&jobs->lock);
    const struct ticket *ticket = jobs->tickets;
    while (ticket && (ticket->hiding != HIDING_VEILED || (id && strcmp(ticket->job.id, id) != 0)))
        ticket = ticket->next;
    return ticket != NULL;
}

bool check_release(struct jobs *jobs, const struct caller *caller, const char *id, struct fault *fault)
{
    if (!id || !id[0] || caller->role == ROLE_OWNER || !jobs_is_veiled(jobs, id))
        return true;
    fault_set(fault, ERROR_CONFLICT, NULL, "This is not released yet. Try again later.");
    snprintf(fault->awaited, sizeof fault->awaited, "%s", id);
    return false;
}

/* It goes by the shortest slot, so it is the same whether or not the work is over. */
static int64_t earliest_release(const struct ticket *ticket, int64_t promised)
{
    double now = monotonic_now(), start = ticket->stage <= TICKET_WAITING ? now : ticket->began_at;
    int64_t earliest = stored_time_of(fmax(now, start + ticket->shortest_seconds));
    return earliest > promised + UNNOTICED_MILLISECONDS ? earliest : promised;
}

struct stored_job jobs_as_seen(struct jobs *jobs, const struct caller *caller, const struct stored_job *job)
{
    struct stored_job seen = *job;
    bool is_owner = caller && caller->role == ROLE_OWNER;
    HOLD(&jobs->lock);
    const struct ticket *ticket = queue_find(jobs, job->id);
    if (ticket && ticket->hiding == HIDING_HELD)
        seen.release_at = earliest_release(ticket, job->release_at);
    if (ticket && ticket->hiding == HIDING_VEILED && !is_owner && job->state == JOB_QUEUED)
        seen.state = JOB_RUNNING;
    if (ticket && job->state == JOB_RUNNING && !job->release_at && (is_owner || !ticket->is_private))
        seen.permille = (int)atomic_load(&ticket->control.permille);
    return seen;
}

bool jobs_read(struct jobs *jobs, const struct caller *caller, const char *id, struct stored_job *job,
               struct fault *fault)
{
    /* Such a token is shown a sketch only once it is made. It may have been handed the id sooner. */
    if ((caller && caller->sketches_only && !check_release(jobs, caller, id, fault)) ||
        !store_read_job(jobs->store, caller, id, job, fault))
        return false;
    *job = jobs_as_seen(jobs, caller, job);
    return true;
}

bool jobs_cancel(struct jobs *jobs, const struct caller *caller, const char *id, struct stored_job *job,
                 struct fault *fault)
{
    bool moved = false;
    if (!store_cancel_job(jobs->store, caller, id, job, &moved, fault))
        return false;
    if (moved)
        announce_cancelled(jobs, job);
    return true;
}

struct jobs_figures jobs_figures(struct jobs *jobs)
{
    struct jobs_figures figures = {.workers = jobs->settings.workers,
                                   .max_queued = jobs->settings.max_queued};
    HOLD(&jobs->lock);
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        bool runs = ticket->hiding == HIDING_VEILED || ticket->job.state == JOB_RUNNING;
        bool is_job = ticket->job.id[0] && !ticket->is_evaluation;
        figures.queued += is_job && !runs;
        figures.running += is_job && runs;
    }
    figures.accepted = jobs->accepted;
    for (int state = 0; state < JOB_STATE_COUNT; state++)
        figures.ended[state] = jobs->ended[state];
    return figures;
}
