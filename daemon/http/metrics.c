#include "http/metrics.h"

#include "base/memory.h"

#include <inttypes.h>

#define FIRST_STATUS 200

static const int64_t BUCKET_MILLISECONDS[METRICS_BUCKETS] = {5, 25, 100, 500, 2500, 10000};

struct metrics *metrics_new(void)
{
    struct metrics *metrics = array_new(1, sizeof *metrics + (ROUTE_COUNT + 1) * sizeof metrics->requests[0]);
    if (metrics)
        metrics->started_at = time(NULL);
    return metrics;
}

void metrics_count_request(struct metrics *metrics, const struct route *route, unsigned status,
                           int64_t milliseconds)
{
    size_t row = 0;
    while (row < ROUTE_COUNT && route != &ROUTES[row])
        row++;
    metrics->requests[row][(status - FIRST_STATUS) % METRICS_STATUSES]++;
    if (milliseconds < 0)
        return;

    size_t bucket = 0;
    while (bucket < METRICS_BUCKETS && milliseconds > BUCKET_MILLISECONDS[bucket])
        bucket++;
    metrics->buckets[bucket]++;
    metrics->milliseconds += (uint64_t)milliseconds;
}

bool metrics_write_heading(struct buffer *out, const char *name, const char *type, const char *help)
{
    return buffer_print(out, "# HELP hushpick_%s %s\n# TYPE hushpick_%s %s\n", name, help, name, type);
}

static bool write_requests(const struct metrics *metrics, struct buffer *out)
{
    bool written = metrics_write_heading(out, "http_requests_total", "counter", "Requests that have ended.");
    for (size_t row = 0; written && row <= ROUTE_COUNT; row++) {
        const char *method = row < ROUTE_COUNT ? ROUTES[row].method : "other";
        const char *path = row < ROUTE_COUNT ? ROUTES[row].path : "other";
        for (unsigned status = 0; written && status < METRICS_STATUSES; status++) {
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
    bool written = metrics_write_heading(
        out, DURATION, "histogram", "Time to answer, on routes that neither read agents nor wait for jobs.");
    uint64_t count = 0;
    for (size_t at = 0; written && at < METRICS_BUCKETS; at++) {
        count += metrics->buckets[at];
        written = buffer_print(out, "hushpick_" DURATION "_bucket{le=\"%g\"} %" PRIu64 "\n",
                               (double)BUCKET_MILLISECONDS[at] / 1000, count);
    }
    count += metrics->buckets[METRICS_BUCKETS];
    return written && buffer_print(out, "hushpick_" DURATION "_bucket{le=\"+Inf\"} %" PRIu64 "\n", count) &&
           buffer_print(out, "hushpick_" DURATION "_sum %.3f\n", (double)metrics->milliseconds / 1000) &&
           buffer_print(out, "hushpick_" DURATION "_count %" PRIu64 "\n", count);
}

bool metrics_write_requests(const struct metrics *metrics, struct buffer *out)
{
    return write_requests(metrics, out) && write_durations(metrics, out);
}
