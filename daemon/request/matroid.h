/* A job's `matroid`, built over a ground set. */
#ifndef REQUEST_MATROID_H
#define REQUEST_MATROID_H

#include "ingest/ground_set.h"
#include "request/field.h"
#include "solve/matroid/matroid.h"

/* The caller frees it with matroid_free(). */
MUST_CHECK struct matroid *matroid_read(const struct field *field, const struct ground_set *set,
                                        struct fault *fault);

#endif
