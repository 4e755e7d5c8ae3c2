#include "http/resources/common.h"

#include "http/metrics.h"
#include "store/datasets.h"

#include <inttypes.h>
#include <string.h>

bool show_health(struct call *call, struct fault *fault)
{
    (void)fault;
    return reply_static(call, 200, "application/json", span_of("{\"status\":\"ok\"}\n"));
}

static bool write_jobs(struct jobs *jobs, struct buffer *out)
{
    struct jobs_figures figures = jobs_figures(jobs);
    bool written =
        metrics_write_one(out, "workers", "gauge", "Threads that run jobs.", figures.workers) &&
        metrics_write_one(out, "jobs_queued", "gauge", "Jobs that wait for a worker.", figures.queued) &&
        metrics_write_one(out, "jobs_queue_limit", "gauge", "How many may wait.", figures.max_queued) &&
        metrics_write_one(out, "jobs_running", "gauge", "Jobs that run or wait for their release.",
                          figures.running) &&
        metrics_write_one(out, "jobs_accepted_total", "counter", "Jobs that were accepted.",
                          figures.accepted) &&
        metrics_write_heading(out, "jobs_ended_total", "counter", "Jobs that have ended.");
    for (enum job_state state = JOB_DONE; written && state < JOB_STATE_COUNT; state++)
        written = buffer_print(out, "hushpick_jobs_ended_total{state=\"%s\"} %" PRIu64 "\n",
                               JOB_STATE_NAMES[state], figures.ended[state]);
    return written;
}

static bool write_part(struct buffer *out, const char *dataset, const char *part, struct amount amount)
{
    return buffer_print(out, "hushpick_budget{dataset=\"%s\",part=\"%s\",parameter=\"epsilon\"} %s\n",
                        dataset, part, epsilon_text(amount.epsilon).text) &&
           buffer_print(out, "hushpick_budget{dataset=\"%s\",part=\"%s\",parameter=\"delta\"} %s\n", dataset,
                        part, delta_text(amount.delta).text);
}

static bool write_budget(void *out, const struct stored_dataset *dataset, struct fault *fault)
{
    return dataset->is_public ||
           (write_part(out, dataset->name, "spent", dataset->spent) &&
            write_part(out, dataset->name, "remaining", dataset->remaining)) ||
           fail_memory(fault);
}

bool show_metrics(struct call *call, struct fault *fault)
{
    const struct service *service = call->service;
    struct buffer *out = &call->reply.written;
    if (!metrics_write_heading(out, "build_info", "gauge", "The daemon's version.") ||
        !buffer_print(out, "hushpick_build_info{version=\"" HUSHPICK_VERSION "\"} 1\n") ||
        !metrics_write(service->metrics, out) || !write_jobs(service->jobs, out) ||
        !metrics_write_one(out, "log_dropped_lines_total", "counter",
                           "Lines that the log's reader was too slow for.", log_dropped_lines()) ||
        !metrics_write_heading(out, "budget", "gauge", "The privacy budget of each private dataset."))
        return fail_memory(fault);

    struct page page = {.limit = INT32_MAX};
    return store_list_datasets(service->store, NULL, &page, write_budget, out, fault) &&
           reply_written(call, 200, "text/plain; version=0.0.4; charset=utf-8");
}
