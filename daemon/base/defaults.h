/* The defaults and bounds of the operator's settings, which the configuration shows and the modules fall back
 * on. */
#ifndef BASE_DEFAULTS_H
#define BASE_DEFAULTS_H

#include <stddef.h>
#include <stdint.h>

enum {
    BODY_MOST_BYTES = 32 << 20
};

#define DEFAULT_MAX_QUEUED 1000
#define DEFAULT_MAX_WORK 2e10
#define DEFAULT_JOB_SECONDS 3600
#define DEFAULT_CACHE_BYTES ((size_t)512 << 20)
#define DEFAULT_UPLOAD_BYTES ((uint64_t)2 << 30)

#endif
