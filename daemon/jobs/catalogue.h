/* Declares, changes and deletes datasets, one change at a time. For owners: the caller checks the role.
 *
 * `name` must be valid. `dataset` is the result, which the caller releases if the call succeeds.
 */
#ifndef JOBS_CATALOGUE_H
#define JOBS_CATALOGUE_H

#include "jobs/jobs.h"
#include "store/datasets.h"

/* `created` is false if the same was declared before; anything else under the name is ERROR_CONFLICT. */
MUST_CHECK bool catalogue_declare(struct jobs *jobs, const struct caller *caller, const char *name,
                                  struct span body, struct stored_dataset *dataset, bool *created,
                                  struct fault *fault);

MUST_CHECK bool catalogue_change(struct jobs *jobs, const struct caller *caller, const char *name,
                                 struct span body, struct stored_dataset *dataset, struct fault *fault);

/* Returns once the rows are gone from the database and its log, which takes seconds for each gigabyte. */
MUST_CHECK bool catalogue_delete(struct jobs *jobs, const struct caller *caller, const char *name,
                                 struct fault *fault);

#endif
