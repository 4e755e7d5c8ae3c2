/* A job's `matroid`, built over a ground set. */
#ifndef REQUEST_MATROID_H
#define REQUEST_MATROID_H

#include "request/knapsack.h"

/* The caller frees it with matroid_free(). `notes` starts zeroed. */
MUST_CHECK struct matroid *matroid_read(const struct field *field, const struct ground_set *set,
                                        struct item_list excluded, struct cost_notes *notes,
                                        struct fault *fault);

#endif
