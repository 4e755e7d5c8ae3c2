/* Makes the end of a job known, and hears of cancellations and erasures from the catalogue. */
#include "jobs/runtime.h"

#include <string.h>

void announce_end(struct jobs *jobs, const struct stored_job *job)
{
    atomic_fetch_add(&jobs->ended[job->state], 1);
    jobs->settings.wake(jobs->settings.context, job->id, false);
    bool failed = job->state == JOB_FAILED;
    log_event(failed ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO, "job", {"request_id", job->request_id},
              {"job", job->id}, {"by", job->by}, {"dataset", job->dataset},
              {"algorithm", purpose_named(job->purpose) == PURPOSE_SELECTION ? job->algorithm : job->purpose},
              {"epsilon", epsilon_text(job->charged.epsilon).text},
              {"delta", delta_text(job->charged.delta).text}, {"state", JOB_STATE_NAMES[job->state]},
              {"code", failed ? error_kind(job->error)->name : NULL});
}

void announce_cancelled(void *context, struct stored_job *job)
{
    struct jobs *jobs = context;
    pthread_mutex_lock(&jobs->lock);
    struct ticket *ticket = queue_find(jobs, job->id);
    if (ticket) {
        memcpy(job->request_id, ticket->job.request_id, sizeof job->request_id);
        queue_retire(jobs, ticket);
    }
    pthread_mutex_unlock(&jobs->lock);
    announce_end(jobs, job);
}

/* A held job is left to finish: to start it again would show in its time. */
void rerun_after_erasure(void *context, int64_t dataset)
{
    struct jobs *jobs = context;
    HOLD(&jobs->lock);
    for (struct ticket *ticket = jobs->tickets; ticket; ticket = ticket->next) {
        if (ticket->stage == TICKET_WORKING && ticket->hiding != HIDING_HELD &&
            ticket->job.dataset_id == dataset) {
            ticket->rerun = true;
            atomic_store(&ticket->control.stop, true);
        }
    }
}
