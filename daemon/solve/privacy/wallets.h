/* Turns gains into votes, and makes each voter pay for its vote for the winner.
 *
 * A voter is one of an agent's k rows. It has 1/k of the agent's wallet, and its gains count for 1/k of the
 * agent's weight. At a pick of sharpness lambda, a vote is lambda x that gain, with the gain clamped to the
 * voter's cap, and to 0 from below unless votes are signed. A cap is what the voter has left, divided by
 * lambda. So no vote is larger than the wallet, whatever an objective reports. If the terms have no wallets,
 * their limit is divided in the same way and caps each vote, but is never used up.
 *
 * The people for whom an agent stands have equal wallets and votes, so one entry serves for them all.
 */
#ifndef SOLVE_PRIVACY_WALLETS_H
#define SOLVE_PRIVACY_WALLETS_H

#include "solve/privacy/calibration.h"
#include "solve/privacy/voters.h"

struct wallets {
    bool signed_votes;
    bool are_charged;
    int64_t limit;
    uint32_t voters;
    uint64_t sharpness;

    /* By voter. Each is NULL where no data could make it change a vote. */
    float *factors;
    uint32_t *people;
    int64_t *balances;
    int32_t *caps;
    int32_t shared_cap; /* in place of `caps` */
};

/* Voter v is voters[order[v]], or voters[v] if `order` is NULL. Release them also after a failure. */
MUST_CHECK bool wallets_open(struct wallets *wallets, const struct terms *terms, const struct voters *voters,
                             const uint32_t *order);
void wallets_release(struct wallets *wallets);

/* Sets the sharpness of the next pick; at 0 no cap binds. Returns whether the vote for an unchanged gain
 * could now be larger, in gain units, than at the last pick. */
bool wallets_quote(struct wallets *wallets, uint64_t sharpness);

/* The sum of these voters' votes, in gain units: the sharpness is still to be multiplied in. */
int64_t wallets_votes(const struct wallets *wallets, const struct gains *gains);

/* Takes the same votes out of wallets that are charged. Threads may charge different voters at once. */
void wallets_charge(struct wallets *wallets, const struct gains *gains);

#endif
