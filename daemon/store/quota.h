/* How much each token may store, and how the owner takes the room back.
 *
 * Whatever adds to the database leaves a reserve on the disk, so that revoking, erasing, deleting and the
 * ends of accepted jobs always have room. Triggers keep each token's total. Nothing is ever removed unasked.
 */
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
