/* A dry run: what a job would cost, and how long it would be held. */
#ifndef CLIENT_ESTIMATE_H
#define CLIENT_ESTIMATE_H

#include "client/job_request.h"

/* Ends the program if the budget could not pay for it. */
void show_estimate(struct invocation *invocation, const struct job_request *request);

#endif
