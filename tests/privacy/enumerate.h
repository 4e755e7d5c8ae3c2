/* The exact privacy loss of a job on a tiny pair of datasets.
 *
 * The job runs once for every sample and every sequence of picks. Only the draws are replaced: the plan, the
 * votes, the wallets and the bounds are the production code's. The adversary is taken to see every pick,
 * which is more than an answer shows. Draws that see no agent, such as the rounding's, are held fixed by the
 * request's seed.
 */
#ifndef TESTS_PRIVACY_ENUMERATE_H
#define TESTS_PRIVACY_ENUMERATE_H

#include "tests/privacy/neighbours.h"

struct loss {
    double epsilon; /* the largest log-ratio either way, and the noisy count's if one was bought */
    double delta;   /* the least delta that holds at the request's epsilon */
    uint32_t picks; /* in the last sequence */
};

/* Makes the picks of a job on a cohort. It must do the same whenever its picks come out the same. */
typedef void job_runner(const struct solve_request *request, struct cohort cohort);

struct loss enumerate_loss(const struct pair *pair, double planned_size, job_runner *run);

#endif
