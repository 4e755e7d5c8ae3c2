/* Counts failed attempts to sign in, by where they come from, in fixed memory. For one thread.
 *
 * It is asked only about attempts that have already failed, so it can never lock out a good token.
 */
#ifndef HTTP_THROTTLE_H
#define HTTP_THROTTLE_H

#include "config/address.h"

struct throttle {
    int64_t cost; /* milliseconds that each failure takes to be forgotten */
    int64_t burst;
    unsigned char key[16];
    int64_t forgotten_at[4096]; /* addresses that share a slot share its allowance */
};

void throttle_init(struct throttle *throttle, uint64_t failures_per_minute);

/* Notes a failure at `now`, in milliseconds. 0 if it is within the allowance, else the seconds to wait. */
unsigned throttle_failure(struct throttle *throttle, const struct address *from, int64_t now);

#endif
