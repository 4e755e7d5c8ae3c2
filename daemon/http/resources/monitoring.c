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

static bool write_heading(struct buffer *out, const char *name, const char *type, const char *help)
{
    return buffer_print(out, "# HELP hushpick_%s %s\n# TYPE hushpick_%s %s\n", name, help, name, type);
}

static bool write_requests(const struct metrics *metrics, struct buffer *out)
{
    bool written = write_heading(out, "http_requests_total", "counter", "Requests that have ended.");
    for (size_t row = 0; written && row <= ROUTE_COUNT; row++) {
        const char *method = row < ROUTE_COUNT ? ROUTES[row].method : "other";
        const char *path = row < ROUTE_COUNT ? ROUTES[row].path : "other";
        for (unsigned status = 0; written && status < STATUS_COUNT; status++) {
            uint64_t count = metrics->requests[row][status];
            if (count > 0)
                written = buffer_print(
                    out,
                    "hushpick_http_requests_total{method=\"%s\",route=\"%s\",status=\"%u\"} %" PRIu64 "\n",
                    method, path, FIRST_STATUS + status, count);
        }
    }
    return written;
}

#define DURATION "http_request_duration_seconds"

static bool write_durations(const struct metrics *metrics, struct buffer *out)
{
    bool written = write_heading(out, DURATION, "histogram",
                                 "Time to answer, on routes that neither read agents nor wait for jobs.");
    uint64_t count = 0;
    for (size_t at = 0; written && at < COUNT_OF(BUCKET_MILLISECONDS); at++) {
        count += metrics->buckets[at];
        written = buffer_print(out, "hushpick_" DURATION "_bucket{le=\"%g\"} %" PRIu64 "\n",
                               (double)BUCKET_MILLISECONDS[at] / 1000, count);
    }
    count += metrics->buckets[COUNT_OF(BUCKET_MILLISECONDS)];
    return written && buffer_print(out, "hushpick_" DURATION "_bucket{le=\"+Inf\"} %" PRIu64 "\n", count) &&
           buffer_print(out, "hushpick_" DURATION "_sum %.3f\n", (double)metrics->milliseconds / 1000) &&
           buffer_print(out, "hushpick_" DURATION "_count %" PRIu64 "\n", count);
}

static bool write_figures(const struct service *service, struct buffer *out)
{
    const struct metrics *http = service->metrics;
    struct jobs_figures figures = jobs_figures(service->jobs);
    const struct {
        const char *name;
        uint64_t value;
        const char *help;
    } plain[] = {
        {"start_time_seconds", (uint64_t)http->started_at, "When the daemon started, since 1970."},
        {"http_connections", http->connections, "Open connections."},
        {"http_waiting", http->waiting, "Requests that wait for a job."},
        {"http_uploads", http->uploads, "Uploads under way."},
        {"http_free_work", http->free_work, "Estimates, previews and the like that run or await their turn."},
        {"workers", figures.workers, "Threads that run jobs."},
        {"jobs_queued", figures.queued, "Jobs that wait for a worker."},
        {"jobs_queue_limit", figures.max_queued, "How many may wait."},
        {"jobs_running", figures.running, "Jobs that run or wait for their release."},
        {"jobs_accepted_total", figures.accepted, "Jobs that were accepted."},
        {"log_dropped_lines_total", log_dropped_lines(), "Lines that the log's reader was too slow for."},
    };
    bool written = true;
    for (size_t at = 0; written && at < COUNT_OF(plain); at++)
        written = write_heading(out, plain[at].name, strstr(plain[at].name, "_total") ? "counter" : "gauge",
                                plain[at].help) &&
                  buffer_print(out, "hushpick_%s %" PRIu64 "\n", plain[at].name, plain[at].value);
    written = written && write_heading(out, "jobs_ended_total", "counter", "Jobs that have ended.");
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
    if (!write_heading(out, "build_info", "gauge", "The daemon's version.") ||
        !buffer_print(out, "hushpick_build_info{version=\"" HUSHPICK_VERSION "\"} 1\n") ||
        !write_requests(service->metrics, out) || !write_durations(service->metrics, out) ||
        !write_figures(service, out) ||
        !write_heading(out, "budget", "gauge", "The privacy budget of each private dataset."))
        return fail_memory(fault);

    struct page page = {.limit = INT32_MAX};
    return store_list_datasets(service->store, NULL, &page, write_budget, out, fault) &&
           reply_written(call, 200, "text/plain; version=0.0.4; charset=utf-8");
}
