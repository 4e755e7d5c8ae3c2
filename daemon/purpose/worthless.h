/* Refuses a charge that can buy nothing, unless the request insists.
 *
 * Only the owner, who may see what they uploaded, is told that there are no rows. Anyone else's request is
 * judged by public facts alone.
 */
#ifndef PURPOSE_WORTHLESS_H
#define PURPOSE_WORTHLESS_H

#include "purpose/task.h"

MUST_CHECK bool worthless_check(struct store *store, const struct caller *caller, const struct job_body *body,
                                const struct stored_dataset *dataset, const struct task *task,
                                struct fault *fault);

#endif
