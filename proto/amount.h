/* Privacy amounts as exact integers, and their decimal form on the wire. No step goes through a double. */
#ifndef PROTO_AMOUNT_H
#define PROTO_AMOUNT_H

#include <stdint.h>

#define EPSILON_ONE INT64_C(1000000000)
#define DELTA_ONE INT64_C(1000000000000000000)

struct amount {
    int64_t epsilon; /* in units of 1 / EPSILON_ONE */
    int64_t delta;   /* in units of 1 / DELTA_ONE */
};

#endif
