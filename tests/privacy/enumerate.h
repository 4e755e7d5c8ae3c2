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
    double epsilon; /* the largest log-ratio either way, and the cost of the noisy counts */
    double delta;   /* the least delta that holds at the request's epsilon */
    uint32_t picks; /* in the last sequence */
    double counts;  /* that cost */
};

/* Makes the picks of a job on a cohort. It must do the same whenever its picks come out the same. */
typedef void job_runner(const struct solve_request *request, struct cohort cohort);

struct loss enumerate_loss(const struct pair *pair, double planned_size, job_runner *run);

/* For a job with too many sequences of picks: the exact loss on some, drawn by the request's seed. Its delta
 * means nothing. */
struct loss loss_on_drawn_sequences(const struct pair *pair, double planned_size, job_runner *run,
                                    size_t sequences);

#endif
