/* How much each analyst may store, and how the owner takes the room back.
 *
 * Triggers keep each token's total. Nothing is ever removed unasked, also from a token that is past its
 * quota. */
#ifndef STORE_QUOTA_H
#define STORE_QUOTA_H

#include "store/tokens.h"

struct cleared_requests {
    int64_t jobs;
    int64_t bytes;
};

/* Erases the stored requests of ended jobs. Their answers, their objectives and the ledger stay. `by` is a
 * token's name and `dataset` a dataset's; either may be NULL for all. */
MUST_CHECK bool store_clear_requests(struct store *store, const struct caller *caller, const char *by,
                                     const char *dataset, struct cleared_requests *cleared,
                                     struct fault *fault);

#endif
