#include "solve/privacy/noise.h"

#include "base/memory.h"
#include "solve/privacy/binomial.h"
#include "solve/privacy/coin.h"

#include <stdlib.h>

/* Passes over `gap` people from the agent at `at`. Returns the agent reached, and leaves in `gap` how many of
 * that agent's people were passed over. */
static uint64_t skip_people(struct cohort everyone, uint64_t at, uint64_t *gap)
{
    if (!cohort_is_counted(everyone))
        return at + *gap;
    for (; at < everyone.count && *gap >= cohort_people_at(everyone, (uint32_t)at); at++)
        *gap -= cohort_people_at(everyone, (uint32_t)at);
    return at;
}

/* The gaps between kept people are geometric, so those who are passed over cost no randomness. Once one of an
 * agent's people is kept, those after that one are settled together. */
bool poisson_sample(struct random *random, struct cohort everyone, uint64_t rate, struct sample *sample)
{
    bool counted = cohort_is_counted(everyone);
    size_t capacity = 1, counts_capacity = 1;
    *sample = (struct sample){.members = NEW(uint32_t), .counts = counted ? NEW(uint32_t) : NULL};
    if (!sample->members || (counted && !sample->counts))
        return false;
    uint32_t kept = 0;
    for (uint64_t at = 0;; at++, kept++) {
        uint64_t gap = coin_geometric(random, rate);
        at = skip_people(everyone, at, &gap);
        if (at >= everyone.count)
            break;
        if (!RESERVE(sample->members, capacity, (size_t)kept + 1) ||
            (counted && !RESERVE(sample->counts, counts_capacity, (size_t)kept + 1)))
            return false;
        sample->members[kept] = cohort_member(everyone, (uint32_t)at);
        if (counted) {
            uint32_t after = cohort_people_at(everyone, (uint32_t)at) - (uint32_t)gap - 1;
            sample->counts[kept] = 1 + binomial_kept(random, after, rate);
        }
    }
    sample->cohort = (struct cohort){everyone.agents, sample->members, kept, sample->counts};
    return true;
}

void sample_release(struct sample *sample)
{
    free(sample->members);
    free(sample->counts);
}

int64_t noisy_count(struct random *random, uint64_t count, uint64_t rate)
{
    int64_t above = (int64_t)coin_geometric(random, rate);
    return (int64_t)count + above - (int64_t)coin_geometric(random, rate);
}

/* A geometric number of gain units, as its whole part and its fraction, which are independent. */
static wide_int geometric_gains(struct random *random, uint64_t rate)
{
    _Static_assert((int64_t)GAIN_ONE << RATE_BITS == NAT_ONE, "a gain times a rate is a number of nats");
    uint32_t fraction = random_below(random, GAIN_ONE);
    while (!coin_exp(random, (wide_nats)fraction * rate))
        fraction = random_below(random, GAIN_ONE);
    return (wide_int)coin_geometric(random, rate) * GAIN_ONE + fraction;
}

wide_int noisy_gains(struct random *random, int64_t sum, uint64_t rate)
{
    wide_int above = geometric_gains(random, rate);
    return sum + above - geometric_gains(random, rate);
}
