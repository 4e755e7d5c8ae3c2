/* The `periods` of a request. Only public facts decide: which periods exist, and never which have rows. */
#ifndef DATA_JOB_PERIODS_H
#define DATA_JOB_PERIODS_H

#include "request/field.h"
#include "store/datasets.h"

/* Gives a sorted list as in store/periods.h, which the caller frees, or NULL if the field is absent. It must
 * be present if the job reads agents that have a budget for each period. */
MUST_CHECK bool job_periods_read(const struct field *field, const struct stored_dataset *dataset,
                                 bool reads_agents, char **list, struct fault *fault);

/* NULL when memory runs out. */
json_t *job_periods_json(const char *list);

#endif
