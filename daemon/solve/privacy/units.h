/* The fixed-point units of the mechanisms. A sharpness times a gain is a number of nats, with no rounding. */
#ifndef SOLVE_PRIVACY_UNITS_H
#define SOLVE_PRIVACY_UNITS_H

#include <stdint.h>

enum {
    SHARPNESS_BITS = 32, /* lambda, in nats for a gain of 1 */
    RATE_BITS = 32,      /* of a geometric distribution, in nats for each step */
    NAT_BITS = 56,       /* votes, wallets and log-weights: gains have 24 bits */
};

#define NAT_ONE (INT64_C(1) << NAT_BITS)

/* No wallet or vote is larger, so that each fits 64 bits. */
#define MOST_NATS 127

__extension__ typedef __int128 wide_int;

/* A sum of votes. */
typedef wide_int wide_nats;

#endif
