/* Choosing a set, on a dataset's agents or on a sketch: what a selection and a preview share. */
#ifndef PURPOSE_CHOICE_H
#define PURPOSE_CHOICE_H

#include "purpose/search.h"

MUST_CHECK bool choice_read(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

/* The chosen ids, and the further members of the answer. */
struct choice {
    json_t *selected;
    json_t *details;
};

/* Release the choice also after a failure. */
MUST_CHECK bool choice_make(const struct job_run *run, struct choice *choice, struct fault *fault);

/* The same shape for a random set. It reads no agents. */
MUST_CHECK bool choice_make_at_random(const struct job_run *run, struct choice *choice, struct fault *fault);

void choice_release(struct choice *choice);

#endif
