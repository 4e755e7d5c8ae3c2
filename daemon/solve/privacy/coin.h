/* Exact random draws, on integers alone (Canonne, Kamath and Steinke 2020). Nothing here rounds or
 * underflows. */
#ifndef SOLVE_PRIVACY_COIN_H
#define SOLVE_PRIVACY_COIN_H

#include "solve/privacy/random.h"
#include "solve/privacy/units.h"

#include <stdbool.h>

/* True with probability exp(-nats), for nats >= 0. */
bool coin_exp(struct random *random, wide_nats nats);

/* True with probability exp(-nats) x 2^doublings, for nats >= doublings. */
bool coin_exp_doubled(struct random *random, wide_nats nats, uint32_t doublings);

/* At least k with probability exp(-k rate), for rate > 0. */
uint64_t coin_geometric(struct random *random, uint64_t rate);

#endif
