/* The options that describe a job, and the body that they make, with all that they leave unsaid filled in. */
#ifndef CLIENT_JOB_REQUEST_H
#define CLIENT_JOB_REQUEST_H

#include "client/constraint.h"
#include "client/views.h"

extern const struct option_group INPUT_OPTIONS, SKETCH_OPTIONS, SET_OPTIONS, PRIVACY_OPTIONS,
    OBJECTIVE_OPTIONS, WHOM_OPTIONS, FAIRNESS_OPTIONS, ALGORITHM_OPTIONS;

/* Lays the options over --file, and fills in the types that they imply. */
json_t *job_request(struct invocation *invocation);

/* Warns of what the daemon would accept, though the user hardly means it. */
void warn_of_request(struct invocation *invocation, const json_t *body);

/* Sends it to a route that stores and charges nothing, and so may be tried again. NULL is the command's. */
json_t *ask_for_free(struct invocation *invocation, const json_t *body, const char *path);

#endif
