/* Removes uploads and erases people. These are for owners, and the caller checks the role.
 *
 * When a call succeeds, the rows are in neither the database, its log nor a cache, and no job reads them any
 * more. When it fails, either nothing has changed, or the fault says that the rows are out of the dataset and
 * that repeating the request will finish the work. Nothing is refunded, and no job is cancelled or fails.
 */
#ifndef DATA_REMOVAL_H
#define DATA_REMOVAL_H

#include "data/catalogue.h"

MUST_CHECK bool removal_of_upload(struct catalogue *catalogue, const struct caller *caller, const char *name,
                                  int64_t number, struct fault *fault);

/* Takes the request's body, and gives the whole answer. */
MUST_CHECK json_t *removal_of_agents(struct catalogue *catalogue, const struct caller *caller,
                                     const char *name, struct span body, struct fault *fault);

/* Removes the uploads that are older than the dataset's `keep_days`, if it has that. */
MUST_CHECK bool removal_of_expired(struct catalogue *catalogue, const struct stored_dataset *dataset,
                                   struct fault *fault);

/* For rows that the store has already taken out, as an upload does with those that it replaces. */
MUST_CHECK bool removal_finish(struct catalogue *catalogue, const struct stored_dataset *dataset,
                               struct fault *fault);

#endif
