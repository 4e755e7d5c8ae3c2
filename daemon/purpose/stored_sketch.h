/* A sketch as it is stored, and a job that runs on one. Nothing here is given an agent.
 *
 * The stored form is the ids of the items that were counted, each ended by a NUL, then one more NUL, and then
 * the solver's bytes. A sketch of points has no ids. */
#ifndef PURPOSE_STORED_SKETCH_H
#define PURPOSE_STORED_SKETCH_H

#include "purpose/job_check.h"

/* Appends the part before the solver's bytes. */
MUST_CHECK bool stored_sketch_begin(enum dataset_kind kind, const struct ground_set *set,
                                    struct buffer *bytes, struct fault *fault);

/* Completes a job whose search is read: unpacks `facts->sketch`, matches the items, checks, and warns. */
MUST_CHECK bool stored_sketch_open(const struct job_facts *facts, struct checked_job *job,
                                   struct fault *fault);

#endif
