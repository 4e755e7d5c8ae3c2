/* A job's `matroid`, built over a ground set. */
#ifndef REQUEST_MATROID_H
#define REQUEST_MATROID_H

#include "request/knapsack.h"

/* The caller frees it with matroid_free(). The request has its objective, `include` and `exclude`. `existing`
 * ascends, and `notes` starts zeroed. */
MUST_CHECK struct matroid *matroid_read(const struct field *field, const struct ground_set *set,
                                        const struct solve_request *request, struct item_list existing,
                                        struct cost_notes *notes, struct fault *fault);

/* Has it an `add`, and no `close`? */
bool matroid_only_adds(const json_t *matroid);

#endif
