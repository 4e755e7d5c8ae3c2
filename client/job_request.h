/* The options that describe a job, and the body that they make, with all that they leave unsaid filled in. */
#ifndef CLIENT_JOB_REQUEST_H
#define CLIENT_JOB_REQUEST_H

#include "client/constraint.h"
#include "client/transfer.h"

extern const struct option_group INPUT_OPTIONS, SKETCH_OPTIONS, SET_OPTIONS, PRIVACY_OPTIONS,
    OBJECTIVE_OPTIONS, ALGORITHM_OPTIONS;

struct job_request {
    json_t *body;
    json_t *in_file;     /* what --file held, or NULL */
    struct text written; /* that file's text */
};

/* Reads --file, lays the options over it, and fills in the types that they imply. */
struct job_request job_request_of(struct invocation *invocation);

/* Makes the body anew, from the same file, once the options have changed. */
void job_request_rebuild(struct invocation *invocation, struct job_request *request);

/* A POST of the body. A file that nothing has changed goes as written, so the daemon's line numbers fit it.
 */
struct call job_request_call(struct invocation *invocation, const struct job_request *request);

void job_request_release(struct job_request *request);
#define AUTO_JOB_REQUEST __attribute__((cleanup(job_request_release)))

#endif
