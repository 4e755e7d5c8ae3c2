/* What a job says of growing a network of sites: what exists today, capacities and phases. */
#ifndef PURPOSE_GROWTH_H
#define PURPOSE_GROWTH_H

#include "purpose/job_check.h"

/* A set of at most LIMIT_RANK items under `key`, ascending. It stays zeroed if there is none. */
MUST_CHECK bool read_set(const struct job_facts *facts, const char *key, struct item_list *set,
                         struct fault *fault);

/* Once `include` and `exclude` are read: the `baseline`, or else what is included. If the constraint only
 * adds to it, it is included, but for what is excluded. */
MUST_CHECK bool read_existing(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

MUST_CHECK bool read_phases(const struct job_facts *facts, struct checked_job *job, struct fault *fault);

/* For the objective under `key`. `unneeded` flags the items that can be in no set. */
MUST_CHECK bool read_capacities(const struct job_facts *facts, const char *key, const bool *unneeded,
                                struct objective_spec *objective, struct fault *fault);

#endif
