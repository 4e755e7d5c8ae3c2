/* The fields that only a rehearsal has. */
#ifndef REQUEST_REHEARSAL_H
#define REQUEST_REHEARSAL_H

#include "request/job_check.h"

/* Completes a job whose request is read but for its privacy, and has the solver check every epsilon. */
MUST_CHECK bool rehearsal_read(const struct field *root, struct checked_job *job, struct fault *fault);

#endif
