/* A job's `objective`, for a declared dataset. */
#ifndef REQUEST_OBJECTIVE_H
#define REQUEST_OBJECTIVE_H

#include "request/declaration.h"

/* Sets everything but `items` and `coordinates`. */
MUST_CHECK bool objective_read(const struct field *field, const struct declaration *declaration,
                               struct objective_spec *objective, struct fault *fault);

#endif
