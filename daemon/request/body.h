/* A request's JSON object, parsed within fixed bounds, beside the text that it came from.
 *
 * The text is kept because the tree loses the exact decimal of a privacy amount.
 */
#ifndef REQUEST_BODY_H
#define REQUEST_BODY_H

#include "base/buffer.h"
#include "base/fault.h"
#include "proto/limits.h"

#include <jansson.h>

enum {
    BODY_MOST_DEPTH = 32,
    /* The tree can take 80 times the memory of its text, so the size in bytes is no bound. */
    BODY_MOST_VALUES = 2000000,
    BODY_MOST_CONTAINERS = 500000,
};

struct body {
    struct buffer text; /* a copy, without a byte order mark */
    json_t *root;       /* always an object */
    const struct schema *schema;
};

/* Fails with ERROR_TOO_LARGE, or with ERROR_MALFORMED and a line. On failure there is nothing to release. */
MUST_CHECK bool body_parse(struct span text, struct body *body, struct fault *fault);

/* Does nothing to a zeroed body. */
void body_release(struct body *body);

#endif
