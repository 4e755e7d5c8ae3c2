#include "solve/privacy/noise.h"

#include "base/memory.h"
#include "solve/privacy/coin.h"

#include <stdlib.h>

/* The gaps between kept agents are geometric, so the cost follows the sample's size and not the dataset's. */
uint32_t *poisson_sample(struct random *random, struct cohort everyone, uint64_t rate, struct cohort *sample)
{
    size_t capacity = 1;
    uint32_t *kept = NEW_ARRAY(uint32_t, capacity), count = 0;
    for (uint64_t at = coin_geometric(random, rate); kept && at < everyone.count;
         at += 1 + coin_geometric(random, rate)) {
        if (!RESERVE(kept, capacity, (size_t)count + 1)) {
            free(kept);
            return NULL;
        }
        kept[count++] = cohort_member(everyone, (uint32_t)at);
    }
    *sample = (struct cohort){everyone.agents, kept, count};
    return kept;
}

int64_t noisy_count(struct random *random, uint32_t count, uint64_t rate)
{
    int64_t above = (int64_t)coin_geometric(random, rate);
    return count + above - (int64_t)coin_geometric(random, rate);
}
