/* Turns gains into votes, and makes each agent pay for its vote for the winner.
 *
 * At a pick of sharpness lambda, a vote is lambda x the gain, with the gain clamped to the voter's cap, and
 * to 0 from below unless votes are signed. A cap is what the voter has left, divided by lambda. So no vote is
 * larger than the wallet, whatever an objective reports. Without wallets, the terms' limit caps each vote and
 * is never used up.
 */
#ifndef SOLVE_PRIVACY_WALLETS_H
#define SOLVE_PRIVACY_WALLETS_H

#include "solve/objective/objective.h"
#include "solve/privacy/calibration.h"

struct wallets {
    bool signed_votes;
    int64_t limit;
    uint32_t voters;
    uint64_t sharpness;

    int64_t *balances; /* NULL without wallets */
    int32_t *caps;     /* likewise */
    int32_t shared_cap;
};

/* Release them also after a failure. */
MUST_CHECK bool wallets_open(struct wallets *wallets, const struct terms *terms, uint32_t voters);
void wallets_release(struct wallets *wallets);

/* Sets the sharpness of the next pick. Returns whether the vote for an unchanged gain could now be larger, in
 * gain units, than at the last pick. */
bool wallets_quote(struct wallets *wallets, uint64_t sharpness);

/* The sum of these voters' votes, in gain units: the sharpness is still to be multiplied in. */
int64_t wallets_votes(const struct wallets *wallets, const struct gains *gains);

/* Takes the same votes out of the wallets. Threads may charge different voters at once. */
void wallets_charge(struct wallets *wallets, const struct gains *gains);

#endif
