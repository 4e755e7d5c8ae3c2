#include "solve/privacy/wallets.h"

#include "base/memory.h"
#include "solve/simd.h"

#include <stdlib.h>

enum {
    /* So many clamped gains fit a 32-bit sum. */
    CHUNK = 64
};

static int32_t cap_of(int64_t balance, uint64_t sharpness)
{
    uint64_t affordable = sharpness ? (uint64_t)balance / sharpness : GAIN_ONE;
    return affordable < GAIN_ONE ? (int32_t)affordable : GAIN_ONE;
}

SIMD_BODY int32_t clamp(int32_t gain, int32_t cap, bool signed_votes)
{
    int32_t lowest = -cap & -(int32_t)signed_votes;
    gain = gain < cap ? gain : cap;
    return gain > lowest ? gain : lowest;
}

bool wallets_open(struct wallets *wallets, const struct terms *terms, uint32_t voters)
{
    *wallets = (struct wallets){terms->signed_votes, terms->limit, voters, .sharpness = UINT64_MAX};
    if (!terms->has_wallets)
        return true;
    wallets->balances = NEW_ARRAY(int64_t, voters);
    wallets->caps = NEW_ARRAY(int32_t, voters);
    for (uint32_t voter = 0; wallets->balances && voter < voters; voter++)
        wallets->balances[voter] = terms->limit;
    return wallets->balances && wallets->caps;
}

void wallets_release(struct wallets *wallets)
{
    free(wallets->balances);
    free(wallets->caps);
}

bool wallets_quote(struct wallets *wallets, uint64_t sharpness)
{
    bool changed = sharpness != wallets->sharpness;
    for (uint32_t voter = 0; changed && wallets->caps && voter < wallets->voters; voter++)
        wallets->caps[voter] = cap_of(wallets->balances[voter], sharpness);
    /* Caps shrink as the sharpness rises and as wallets empty, and a smaller cap raises a negative vote. */
    bool could_rise = sharpness < wallets->sharpness || (wallets->signed_votes && (changed || wallets->caps));
    wallets->shared_cap = cap_of(wallets->limit, sharpness);
    wallets->sharpness = sharpness;
    return could_rise;
}

SIMD_BODY int32_t sum_chunk(const struct wallets *wallets, const struct gains *gains, size_t start,
                            size_t count)
{
    const int32_t *values = gains->values + start;
    bool signed_votes = wallets->signed_votes;
    int32_t sum = 0;
    if (!wallets->caps)
        for (size_t at = 0; at < count; at++)
            sum += clamp(values[at], wallets->shared_cap, signed_votes);
    else if (gains->voters)
        for (size_t at = 0; at < count; at++)
            sum += clamp(values[at], wallets->caps[gains->voters[start + at]], signed_votes);
    else
        for (size_t at = 0; at < count; at++)
            sum += clamp(values[at], wallets->caps[gains->first + start + at], signed_votes);
    return sum;
}

SIMD_BODY int64_t sum_votes(const struct wallets *wallets, const struct gains *gains)
{
    int64_t sum = 0;
    size_t start = 0;
    for (; start + CHUNK <= gains->count; start += CHUNK)
        sum += sum_chunk(wallets, gains, start, CHUNK);
    return sum + sum_chunk(wallets, gains, start, gains->count - start);
}

static SIMD_AVX2 int64_t sum_votes_avx2(const struct wallets *wallets, const struct gains *gains)
{
    return sum_votes(wallets, gains);
}

int64_t wallets_votes(const struct wallets *wallets, const struct gains *gains)
{
    return simd_has_avx2() ? sum_votes_avx2(wallets, gains) : sum_votes(wallets, gains);
}

void wallets_charge(struct wallets *wallets, const struct gains *gains)
{
    for (uint32_t at = 0; at < gains->count; at++) {
        uint32_t voter = gains_voter(gains, at);
        int32_t vote = clamp(gains->values[at], wallets->caps[voter], wallets->signed_votes);
        if (vote == 0)
            continue;
        wallets->balances[voter] -= abs(vote) * (int64_t)wallets->sharpness;
        wallets->caps[voter] = cap_of(wallets->balances[voter], wallets->sharpness);
    }
}
