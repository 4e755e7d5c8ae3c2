/* Counts of requests and connections. The event loop writes them, and any thread may read them.
 *
 * A monitor is not trusted with private data, so there is no count of rows or bytes, no figure for memory or
 * disk, and no time taken by anything that reads agents.
 */
#ifndef HTTP_METRICS_H
#define HTTP_METRICS_H

#include "http/routes.h"

#include <time.h>

enum {
    METRICS_BUCKETS = 6,
    METRICS_STATUSES = 400 /* from 200 on */
};

struct metrics {
    time_t started_at;
    _Atomic uint64_t connections, waiting, uploads, free_work;
    _Atomic uint64_t buckets[METRICS_BUCKETS + 1];
    _Atomic uint64_t milliseconds;
    _Atomic uint64_t requests[][METRICS_STATUSES]; /* by route, and last those that matched none */
};

/* Released with free(). NULL when memory runs out. */
MUST_CHECK struct metrics *metrics_new(void);

/* `route` may be NULL. `milliseconds` is negative for a request that is not timed. */
void metrics_count_request(struct metrics *metrics, const struct route *route, unsigned status,
                           int64_t milliseconds);

/* These append Prometheus text, and return false when memory runs out. Names get the prefix hushpick_. */
MUST_CHECK bool metrics_write_requests(const struct metrics *metrics, struct buffer *out);
MUST_CHECK bool metrics_write_heading(struct buffer *out, const char *name, const char *type,
                                      const char *help);

#endif
