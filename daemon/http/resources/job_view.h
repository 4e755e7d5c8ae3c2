/* A stored job as the contract shows it. */
#ifndef HTTP_RESOURCES_JOB_VIEW_H
#define HTTP_RESOURCES_JOB_VIEW_H

#include "http/call.h"
#include "store/job_records.h"

#include <jansson.h>

/* For answer_write(). */
json_t *job_json(const struct call *call, const struct stored_job *job, struct fault *fault);

/* The contract's Words, for a job that has an objective. */
json_t *job_words(struct store *store, const struct stored_job *job, struct fault *fault);

#endif
