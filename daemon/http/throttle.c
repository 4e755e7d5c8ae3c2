#include "http/throttle.h"

#include <sodium.h>
#include <string.h>

void throttle_init(struct throttle *throttle, uint64_t failures_per_minute)
{
    memset(throttle, 0, sizeof *throttle);
    throttle->cost = (int64_t)(60000 / failures_per_minute);
    throttle->burst = throttle->cost * (int64_t)failures_per_minute;
    crypto_shorthash_keygen(throttle->key);
}

unsigned throttle_failure(struct throttle *throttle, const struct address *from, int64_t now)
{
    /* One IPv6 subscriber has a whole /64 to choose from. */
    size_t significant = address_is_ipv4(from) ? sizeof from->bytes : 8;
    uint64_t hash = 0;
    crypto_shorthash((unsigned char *)&hash, from->bytes, significant, throttle->key);

    int64_t *forgotten_at = &throttle->forgotten_at[hash % COUNT_OF(throttle->forgotten_at)];
    int64_t owed = (*forgotten_at > now ? *forgotten_at - now : 0) + throttle->cost;
    if (owed > throttle->burst)
        return (unsigned)((owed - throttle->burst + 999) / 1000);
    *forgotten_at = now + owed;
    return 0;
}
