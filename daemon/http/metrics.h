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
    FIRST_STATUS = 200,
    STATUS_COUNT = 400
};

static const int64_t BUCKET_MILLISECONDS[] = {5, 25, 100, 500, 2500, 10000};

struct metrics {
    time_t started_at;
    _Atomic uint64_t connections, waiting, uploads, free_work;
    _Atomic uint64_t buckets[COUNT_OF(BUCKET_MILLISECONDS) + 1];
    _Atomic uint64_t milliseconds;
    _Atomic uint64_t requests[MOST_ROUTES + 1][STATUS_COUNT]; /* by route, and then those that matched none */
};

#endif
