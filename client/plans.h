/* Tries every combination of the values that options list, through previews, so that nothing is stored. */
#ifndef CLIENT_PLANS_H
#define CLIENT_PLANS_H

#include "client/job_request.h"

/* Each plan is a preview with these beside it: `plan`, its number from 1; `options`, the values that it was
 * made with; and, if it follows from an earlier plan by one step of one option, `since`, `added` and
 * `dropped`. With a `target` above 0, each combination also gets the plan with the fewest items whose mean
 * reaches it, which has `reaches_target`. The options are left with the values of the last plan. */
json_t *plans_make(struct invocation *invocation, double target);

/* The member that holds a plan's mean, exact or estimated. */
const char *plan_mean_key(const json_t *plan);

#endif
