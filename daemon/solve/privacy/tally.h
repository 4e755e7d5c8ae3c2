/* Takes an objective's gains to the wallets. Both functions fail for want of memory, or when stopped. */
#ifndef SOLVE_PRIVACY_TALLY_H
#define SOLVE_PRIVACY_TALLY_H

#include "solve/privacy/wallets.h"

struct tally {
    struct objective *objective;
    struct wallets wallets;
};

/* Writes each item's sum of votes, in gain units, to scores[item]. */
MUST_CHECK bool tally_scores(const struct tally *tally, struct item_list items, int64_t *scores);

MUST_CHECK bool tally_charge(struct tally *tally, uint32_t winner);

#endif
