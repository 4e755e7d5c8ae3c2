/* Turns what a purpose found into the JSON texts of a job's answer. */
#ifndef PURPOSE_RENDER_H
#define PURPOSE_RENDER_H

#include "purpose/job_check.h"

/* Takes `value`, which is NULL if memory ran out while it was built. The caller frees `text`. */
MUST_CHECK bool render(json_t *value, char **text, struct fault *fault);

/* These give a new reference, or NULL when memory runs out. */
json_t *render_ids(const struct ground_set *set, struct item_list items);

/* Adds `changes` to the details, if the job has a baseline. The set ascends. Fails for want of memory. */
MUST_CHECK bool render_changes(const struct job_run *run, struct item_list set, json_t *details);

/* The warning for public data in which nobody gains from any item, with the likely cause. */
const char *nothing_served(enum dataset_kind kind, const struct agents *agents);

/* An object for `details`, which holds the job's warnings and one more, which may be NULL. */
json_t *render_details(const struct checked_job *job, const char *warning);

#endif
