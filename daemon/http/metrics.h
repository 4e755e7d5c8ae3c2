/* Counts of requests and connections. The event loop writes them, and any thread may read them.
 *
 * A monitor is not trusted with private data, so there is no count of rows or bytes, no figure for memory or
 * disk, and no time taken by anything that reads agents.
 */
#ifndef HTTP_METRICS_H
#define HTTP_METRICS_H

#include "http/routes.h"

enum gauge {
    GAUGE_CONNECTIONS,
    GAUGE_WAITING,
    GAUGE_UPLOADS,
    GAUGE_FREE_WORK,
    GAUGE_COUNT
};

/* Released with free(). NULL when memory runs out. */
MUST_CHECK struct metrics *metrics_new(void);

/* `route` may be NULL. `milliseconds` is negative for a request that is not timed. */
void metrics_count_request(struct metrics *metrics, const struct route *route, unsigned status,
                           int64_t milliseconds);

void metrics_set(struct metrics *metrics, enum gauge gauge, size_t value);

/* These append Prometheus text, and return false when memory runs out. Names get the prefix hushpick_. */
MUST_CHECK bool metrics_write(const struct metrics *metrics, struct buffer *out);
MUST_CHECK bool metrics_write_heading(struct buffer *out, const char *name, const char *type,
                                      const char *help);
MUST_CHECK bool metrics_write_one(struct buffer *out, const char *name, const char *type, const char *help,
                                  uint64_t value);

#endif
