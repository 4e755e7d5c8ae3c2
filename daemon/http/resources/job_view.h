/* A stored job as the contract shows it. */
#ifndef HTTP_RESOURCES_JOB_VIEW_H
#define HTTP_RESOURCES_JOB_VIEW_H

#include "store/job_records.h"

#include <jansson.h>

/* For answer_write(). `permille` is the progress, or -1 for none. NULL when memory runs out. */
json_t *job_json(const struct stored_job *job, int permille);

#endif
