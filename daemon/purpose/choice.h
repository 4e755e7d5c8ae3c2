/* Choosing a set, on a dataset's agents or on a sketch: what a selection and a preview share. */
#ifndef PURPOSE_CHOICE_H
#define PURPOSE_CHOICE_H

#include "purpose/search.h"

MUST_CHECK bool choice_read(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

/* The answer's members, with the chosen ids as `selected`. The caller releases them, also after a failure. */
MUST_CHECK bool choice_make(const struct job_run *run, const struct solve_request *request, json_t **answer,
                            struct fault *fault);

#endif
