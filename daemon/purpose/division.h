/* Whom a job is for: its `where`, and the parts that its `fair` or its `by` divides people into. */
#ifndef PURPOSE_DIVISION_H
#define PURPOSE_DIVISION_H

#include "purpose/job_check.h"

/* Once the objective has its items. */
MUST_CHECK bool read_division(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

/* For a sketch of points: each combination of the dataset's groups is a part. */
void divide_by_combination(const struct dataset_shape *shape, struct division *division);

/* The name of one of the job's parts. */
static inline const char *part_name(const struct checked_job *job, uint32_t part)
{
    return names_get(&job->part_names, part).bytes;
}

/* Adds the `parts` of an answer: each one's mean, where it has one, and its people. Fails for want of memory.
 */
MUST_CHECK bool render_part_means(const struct checked_job *job, const struct part_mean *means,
                                  json_t *answer);

#endif
