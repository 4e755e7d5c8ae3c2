#include "solve/privacy/coin.h"

/* True with probability fraction / NAT_ONE. */
static bool coin_fraction(struct random *random, uint64_t fraction)
{
    enum {
        LOW_BITS = NAT_BITS - 32
    };
    uint64_t high = random_word(random);
    if (high != fraction >> LOW_BITS)
        return high < fraction >> LOW_BITS;
    return random_word(random) >> (32 - LOW_BITS) < fraction % (1U << LOW_BITS);
}

/* For x <= 1, the first failure among coins of x/1, x/2, x/3... comes at an odd place with probability
 * exp(-x). */
static bool fails_at_odd_place(struct random *random, uint64_t x, uint32_t place)
{
    while ((x == NAT_ONE || coin_fraction(random, x)) && (place == 1 || random_below(random, place) == 0))
        place++;
    return place % 2 == 1;
}

static bool coin_exp_small(struct random *random, uint64_t x)
{
    return fails_at_odd_place(random, x, 1);
}

bool coin_exp(struct random *random, wide_nats nats)
{
    for (; nats > NAT_ONE; nats -= NAT_ONE)
        if (!coin_exp_small(random, NAT_ONE))
            return false;
    return coin_exp_small(random, (uint64_t)nats);
}

/* The coin of exp(-1) comes up only if it gets to its third place, as it does half the time. So from there it
 * has a chance of 2 exp(-1). */
bool coin_exp_doubled(struct random *random, wide_nats nats, uint32_t doublings)
{
    for (; doublings > 0; doublings--, nats -= NAT_ONE)
        if (!fails_at_odd_place(random, NAT_ONE, 3))
            return false;
    return coin_exp(random, nats);
}

/* Draws a geometric number of steps of 2^-32 nats, as its fraction and its whole part, and counts the rates
 * in it. */
uint64_t coin_geometric(struct random *random, uint64_t rate)
{
    uint64_t steps = random_word(random);
    while (!coin_exp_small(random, steps << (NAT_BITS - RATE_BITS)))
        steps = random_word(random);
    while (coin_exp_small(random, NAT_ONE))
        steps += UINT64_C(1) << RATE_BITS;
    return steps / rate;
}
