/* From a privacy budget to the limits that make a job private. Every rounding is on the safe side.
 * docs/privacy.md has the proof of each scheme, and tests/privacy checks the numbers against MPFR.
 */
#ifndef SOLVE_PRIVACY_CALIBRATION_H
#define SOLVE_PRIVACY_CALIBRATION_H

#include "solve/privacy/units.h"
#include "solve/request.h"

enum scheme {
    SCHEME_WALLETS,     /* a secret sample and wallets, with delta = 0 */
    SCHEME_ALGORITHM_1, /* as published; needs epsilon <= 1 and a delta */
    SCHEME_ALGORITHM_2, /* likewise */
    SCHEME_COMPOSITION, /* the better of basic and advanced composition */
    SCHEME_RANGE,       /* the better of basic composition and bounded range */
};

/* What a plan asks for. Any values are safe. */
struct accounting {
    enum scheme scheme;
    bool signed_votes; /* for the two schemes that compose: may an agent vote against an item? */
    uint32_t picks;    /* for the same two: how many there will be */
    double kept;       /* the largest share of the agents worth reading; 1 or more for all */
};

/* The limit of a job without privacy. */
#define UNLIMITED_VOTES INT64_MAX

/* What the curator enforces. */
struct terms {
    uint64_t rate;     /* an agent is kept with probability 1 - exp(-rate); 0 keeps all */
    bool has_wallets;  /* if not, the number of picks is limited instead */
    bool signed_votes; /* a wallet pays for the size of a vote, whatever its sign */
    int64_t limit;     /* in nats: the wallet, or without wallets the largest vote */
    uint32_t picks;
    bool uses_delta;
};

/* A scheme whose conditions the budget does not meet gets a limit of 0. */
struct terms calibrate(struct accounting accounting, struct amount amount, enum neighbours neighbours);

/* The rate of a noisy count that costs no more than `epsilon`. */
uint64_t calibrate_count(int64_t epsilon);

/* For planning only: the chance that an agent is kept, and the sharpness at which the limit never cuts a vote
 * when a pick raises an item by 1 / rounds. */
double terms_kept(const struct terms *terms);
double terms_sharpness(const struct terms *terms, uint32_t rounds);

#endif
