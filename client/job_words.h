/* Words for what a job asks, and for what the mean of its answer means. Distances carry their unit.
 * `job` is a request or the daemon's view of one. Each result is a new string. */
#ifndef CLIENT_JOB_WORDS_H
#define CLIENT_JOB_WORDS_H

#include "client/invocation.h"

/* "scale 2000 m, rank 20". */
char *describe_question(struct invocation *invocation, const json_t *job);

/* Is the job's mean a share of people? It is, where each person is served or not, and all count alike. */
bool mean_is_share(struct invocation *invocation, const json_t *job);

/* What the mean measures: "the share of people within 500 m of a site". */
char *describe_measure(struct invocation *invocation, const json_t *job);

/* "38.5%" for a share, and otherwise "0.385". */
char *describe_mean(double mean, bool is_share);

#define ESTIMATE_CAVEAT "rough, and tends to be optimistic. `hushpick figure` measures it."

#endif
