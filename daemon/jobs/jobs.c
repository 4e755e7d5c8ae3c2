/* The runtime's start and stop, and what callers ask about jobs that are under way. */
#include "jobs/runtime.h"

#include "base/memory.h"
#include "store/job_changes.h"

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

static const unsigned SPARE_WORKERS[QUEUE_COUNT] = {[QUEUE_HELD] = 1, [QUEUE_OWNER] = 1, [QUEUE_OPEN] = 2};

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
    settings.max_queued = settings.max_queued ? settings.max_queued : DEFAULT_MAX_QUEUED;
    settings.max_work = settings.max_work > 0 ? settings.max_work : DEFAULT_MAX_WORK;
    settings.job_seconds = settings.job_seconds > 0 ? settings.job_seconds : DEFAULT_JOB_SECONDS;
    settings.job_bytes = settings.job_bytes > 0 ? settings.job_bytes : physical_bytes();
    settings.slowness = settings.slowness > 0 ? settings.slowness : cost_measure_slowness();
    return settings;
}

static bool start_workers(struct jobs *jobs, enum queue_kind kind)
{
    for (unsigned at = 0; at < jobs->settings.workers + SPARE_WORKERS[kind]; at++, jobs->worker_count++) {
        struct worker *worker = &jobs->workers[jobs->worker_count];
        *worker = (struct worker){.jobs = jobs, .kind = kind, .is_spare = at < SPARE_WORKERS[kind]};
        if (pthread_create(&worker->thread, NULL, worker_main, worker) != 0)
            return false;
    }
    return true;
}

static bool start_threads(struct jobs *jobs, struct fault *fault)
{
    unsigned wanted = 0;
    for (enum queue_kind kind = 0; kind < QUEUE_COUNT; kind++)
        wanted += jobs->settings.workers + SPARE_WORKERS[kind];
    jobs->workers = NEW_ARRAY(struct worker, wanted);
    if (!jobs->workers)
        return fail_memory(fault);
    bool started = jobs->clock_runs = pthread_create(&jobs->clock, NULL, clock_main, jobs) == 0;
    for (enum queue_kind kind = 0; started && kind < QUEUE_COUNT; kind++)
        started = start_workers(jobs, kind);
    return started ||
           fail(fault, ERROR_OUT_OF_MEMORY, "Cannot start %u threads. Ask for fewer with --workers.", wanted);
}

/* The two teams are apart, so that a free job cannot feel when the owner's private work has the helpers. */
static bool open_queues(struct jobs *jobs, struct fault *fault)
{
    for (enum queue_kind kind = 0; kind < QUEUE_COUNT; kind++)
        jobs->queues[kind] =
            (struct queue){.work = PTHREAD_COND_INITIALIZER, .spare_work = PTHREAD_COND_INITIALIZER};
    jobs->timetable.free_at = NEW_ARRAY(double, jobs->settings.workers + SPARE_WORKERS[QUEUE_HELD]);
    return (jobs->timetable.free_at || fail_memory(fault)) &&
           (jobs->queues[QUEUE_OWNER].team = team_new(count_cores() - 1, fault)) &&
           (jobs->queues[QUEUE_OPEN].team = team_new(count_cores() - 1, fault));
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
        .alarm = PTHREAD_COND_INITIALIZER,
        .pause = PTHREAD_COND_INITIALIZER,
        .alarm_at = NEVER,
    };
    catalogue->cancelled = announce_cancelled;
    catalogue->rows_erased = rerun_after_erasure;
    catalogue->cancelled_context = jobs;
    if (open_queues(jobs, fault) && recover_jobs(jobs, fault) && start_threads(jobs, fault))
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
    for (enum queue_kind kind = 0; kind < QUEUE_COUNT; kind++) {
        pthread_cond_broadcast(&jobs->queues[kind].work);
        pthread_cond_broadcast(&jobs->queues[kind].spare_work);
    }
    pthread_cond_broadcast(&jobs->alarm);
    pthread_cond_broadcast(&jobs->pause);
    pthread_mutex_unlock(&jobs->lock);
    for (unsigned at = 0; at < jobs->worker_count; at++)
        pthread_join(jobs->workers[at].thread, NULL);
    if (jobs->clock_runs)
        pthread_join(jobs->clock, NULL);
}

static void abandon(struct jobs *jobs, struct ticket *ticket)
{
    struct fault fault;
    fault_set(&fault, ERROR_BUSY, NULL, STOPPING_DETAIL);
    if (ticket->evaluated)
        ticket->evaluated(ticket->evaluated_context, NULL, &fault);
    else if (ticket->try_counted && !store_suspend_job(jobs->store, ticket->job.id, &fault))
        notify_operator(jobs, "This stop counts as one of the tries of job %s. %s", ticket->job.id,
                        fault.detail);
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
    for (enum queue_kind kind = 0; kind < QUEUE_COUNT; kind++)
        team_free(jobs->queues[kind].team);
    free(jobs->timetable.free_at);
    free(jobs->workers);
    free(jobs);
}

void jobs_abandon(struct jobs *jobs, void *context)
{
    pthread_mutex_lock(&jobs->lock);
    struct ticket *ticket = jobs->tickets;
    while (ticket && ticket->evaluated_context != context)
        ticket = ticket->next;
    evaluation_done *done = ticket && ticket->stage == TICKET_WAITING ? ticket->evaluated : NULL;
    if (ticket)
        queue_retire(jobs, ticket);
    pthread_mutex_unlock(&jobs->lock);
    struct fault fault;
    fault_set(&fault, ERROR_BUSY, NULL, "Nobody waits for this any more.");
    if (done)
        done(context, NULL, &fault);
}

struct stored_job jobs_as_seen(struct jobs *jobs, const struct caller *caller, const struct stored_job *job)
{
    struct stored_job seen = *job;
    bool is_owner = caller && caller->role == ROLE_OWNER;
    pthread_mutex_lock(&jobs->lock);
    const struct ticket *ticket = queue_find(jobs, job->id);
    if (ticket && ticket->kind == QUEUE_HELD) {
        timetable_refresh(jobs);
        seen.release_at += llround(timetable_shift(ticket) * 1000);
    }
    /* A sketch is there for all to use as soon as it is made. */
    if (ticket && ticket->kind == QUEUE_OWNER && !is_owner && !job->holds_sketch &&
        job->state != JOB_CANCELLED)
        seen.state = JOB_RUNNING;
    if (ticket && job->state == JOB_RUNNING && !job->release_at && (is_owner || !ticket->is_private))
        seen.permille = (int)atomic_load(&ticket->control.permille);
    pthread_mutex_unlock(&jobs->lock);
    return seen;
}

bool jobs_read(struct jobs *jobs, const struct caller *caller, const char *id, struct stored_job *job,
               struct fault *fault)
{
    if (!store_read_job(jobs->store, caller, id, job, fault))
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
    pthread_mutex_lock(&jobs->lock);
    for (const struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        figures.queued += ticket->job.id[0] && ticket->job.state == JOB_QUEUED;
        figures.running += ticket->job.state == JOB_RUNNING;
    }
    figures.accepted = jobs->accepted;
    for (int state = 0; state < JOB_STATE_COUNT; state++)
        figures.ended[state] = jobs->ended[state];
    pthread_mutex_unlock(&jobs->lock);
    return figures;
}
