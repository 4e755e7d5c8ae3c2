/* Takes an objective's gains to the wallets, on as many threads as are idle. The sums are integers, so they
 * are the same however the work is split. Both functions fail for want of memory, or when the job is stopped.
 */
#ifndef SOLVE_PRIVACY_TALLY_H
#define SOLVE_PRIVACY_TALLY_H

#include "solve/privacy/wallets.h"
#include "solve/solve.h"

struct tally {
    struct objective *objective;
    struct wallets wallets;
    struct solve_control *control;
};

/* Writes each item's sum of votes, in gain units, to scores[item]. */
MUST_CHECK bool tally_scores(const struct tally *tally, struct item_list items, _Atomic int64_t *scores);

MUST_CHECK bool tally_charge(struct tally *tally, uint32_t winner);

#endif
