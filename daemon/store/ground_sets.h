/* Named ground sets, as the bytes that ingest packed. A ground set never changes. A name that is deleted and
 * stored again has a new generation. */
#ifndef STORE_GROUND_SETS_H
#define STORE_GROUND_SETS_H

#include "store/tokens.h"

/* ERROR_CONFLICT if the name holds other bytes. `created` is false if it holds the same. */
MUST_CHECK bool store_put_ground_set(struct store *store, const struct caller *caller, const char *name,
                                     uint32_t items, struct span packed, bool *created, struct fault *fault);

/* For the owner, and for its author unless another token's job has used it. ERROR_CONFLICT while a job needs
 * it. */
MUST_CHECK bool store_delete_ground_set(struct store *store, const struct caller *caller, const char *name,
                                        struct fault *fault);

MUST_CHECK bool store_find_ground_set(struct store *store, const char *name, int64_t *generation,
                                      struct fault *fault);

/* Appends the packed bytes. */
MUST_CHECK bool store_read_ground_set(struct store *store, const char *name, int64_t generation,
                                      struct buffer *packed, struct fault *fault);

/* By name, as the contract shows them. */
MUST_CHECK bool store_list_ground_sets(struct store *store, struct page *page, struct fault *fault);

#endif
