/* Submitting a job and following it to its end, so that what has been paid for is never lost or paid again.
 */
#ifndef CLIENT_JOB_WAIT_H
#define CLIENT_JOB_WAIT_H

#include "client/job_request.h"

extern const struct option_group SUBMIT_OPTIONS, LIST_OPTIONS;

/* Posts the request under an idempotency key, waits as the options say, and shows the job. With --dry-run
 * it shows the estimate instead. */
void submit_and_show(struct invocation *invocation, const json_t *body);

/* Takes the job over, and returns it as it is when it has ended or after `seconds`. */
json_t *job_wait(struct invocation *invocation, json_t *job, double seconds);

#endif
