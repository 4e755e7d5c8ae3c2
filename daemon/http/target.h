/* A request's target, decoded strictly.
 *
 * libmicrohttpd's own decoding turns %2F into a slash and lets %00 cut a name short, so that two different
 * targets could name one thing. Here both are refused, as are a bad escape, bytes that are not UTF-8, and a
 * parameter that comes twice.
 */
#ifndef HTTP_TARGET_H
#define HTTP_TARGET_H

#include "data/intake.h"

enum {
    TARGET_MOST_BYTES = 8192,
    TARGET_MOST_PARAMETERS = 24,
};

struct target {
    const char *path; /* starts with a slash */
    struct parameter parameters[TARGET_MOST_PARAMETERS];
    size_t parameter_count;
    char *storage;
};

/* Release the target whether or not this succeeds. */
MUST_CHECK bool target_parse(const char *raw, struct target *target, struct fault *fault);

/* NULL if it is absent. */
const char *target_parameter(const struct target *target, const char *name);

void target_release(struct target *target);

#endif
