/* The fields that several purposes share: an objective, and a search for a set or a given set. */
#ifndef PURPOSE_SEARCH_H
#define PURPOSE_SEARCH_H

#include "purpose/job_check.h"

#define NO_ALGORITHM_ON_SKETCHES                                                                             \
    "A job on a sketch always uses the best search that has no noise. Leave out `algorithm`."

/* The coordinates of the items that have a position, for the caller to free. `placed` has room for all the
 * items, and gets the numbers of these. */
MUST_CHECK double *read_placed_items(const struct job_facts *facts, uint32_t *placed, uint32_t *count,
                                     struct fault *fault);

/* Completes the body's `objective` or `measure`, and keeps any coordinates that it has. Only the items that
 * can be in the set need a position: the `listed` ones, or all the others. */
MUST_CHECK bool place_items(const struct job_facts *facts, const char *key, struct item_list listed,
                            bool listed_are_needed, struct objective_spec *objective, struct fault *fault);

/* Reads `privacy` and `seed`, and what the declaration says of the agents. It is the only place where
 * `without_privacy` is set. */
MUST_CHECK bool read_noise(const struct job_facts *facts, struct solve_request *request, struct fault *fault);

/* Reads the objective, the constraints and the method. */
MUST_CHECK bool read_search(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

/* Reads the objective and `selected`, and sets the rank and the work. */
MUST_CHECK bool read_given_set(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

/* For the objective under `key`, if it is `funding`, once the job has its constraint or its given set. */
MUST_CHECK bool read_shares(const struct job_facts *facts, const char *key, const struct checked_job *job,
                            struct objective_spec *objective, struct fault *fault);

#endif
