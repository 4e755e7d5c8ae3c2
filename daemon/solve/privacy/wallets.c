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

/* What the list holds chooses nothing here, or one voter could slow all the others. */
static bool allocate(struct wallets *wallets, const struct voters *voters)
{
    bool capped = wallets->are_charged || (voters->list && wallets->limit < UNLIMITED_VOTES);
    return (!voters->list || ((wallets->people = NEW_ARRAY(uint32_t, wallets->voters)) &&
                              (wallets->factors = NEW_ARRAY(float, wallets->voters)))) &&
           (!capped || (wallets->balances = NEW_ARRAY(int64_t, wallets->voters))) &&
           (!capped || (wallets->caps = NEW_ARRAY(int32_t, wallets->voters)));
}

bool wallets_open(struct wallets *wallets, const struct terms *terms, const struct voters *voters,
                  const uint32_t *order)
{
    *wallets = (struct wallets){terms->signed_votes, terms->has_wallets, terms->limit, voters->rows.count,
                                .sharpness = UINT64_MAX};
    if (!allocate(wallets, voters))
        return false;
    for (uint32_t at = 0; (voters->list || wallets->balances) && at < wallets->voters; at++) {
        struct voter voter = voter_at(voters, order ? order[at] : at);
        if (voters->list) {
            wallets->people[at] = voter.people;
            wallets->factors[at] = voter.weight / (float)voter.rows;
        }
        if (wallets->balances)
            wallets->balances[at] = terms->limit / voter.rows;
    }
    return true;
}

void wallets_release(struct wallets *wallets)
{
    free(wallets->factors);
    free(wallets->people);
    free(wallets->balances);
    free(wallets->caps);
}

bool wallets_quote(struct wallets *wallets, uint64_t sharpness)
{
    bool changed = sharpness != wallets->sharpness;
    for (uint32_t voter = 0; changed && wallets->caps && voter < wallets->voters; voter++)
        wallets->caps[voter] = cap_of(wallets->balances[voter], sharpness);
    /* Caps shrink as the sharpness rises and as wallets empty, and a smaller cap raises a negative vote. */
    bool could_rise =
        sharpness < wallets->sharpness || (wallets->signed_votes && (changed || wallets->are_charged));
    wallets->shared_cap = cap_of(wallets->limit, sharpness);
    wallets->sharpness = sharpness;
    return could_rise;
}

SIMD_BODY int32_t clamp(int32_t gain, int32_t cap, bool signed_votes)
{
    int32_t lowest = -cap & -(int32_t)signed_votes;
    gain = gain < cap ? gain : cap;
    return gain > lowest ? gain : lowest;
}

/* One person's vote. A float holds every gain exactly, so a factor of 1 is the same as none. */
SIMD_BODY int32_t vote_of(const struct wallets *wallets, size_t voter, int32_t gain)
{
    if (wallets->factors)
        gain = (int32_t)((float)clamp(gain, GAIN_ONE, true) * wallets->factors[voter]);
    return clamp(gain, wallets->caps ? wallets->caps[voter] : wallets->shared_cap, wallets->signed_votes);
}

/* `voters` is NULL for consecutive ones from `first`. */
SIMD_BODY int64_t sum_chunk(const struct wallets *wallets, const uint32_t *voters, size_t first,
                            const int32_t *values, size_t count)
{
    int32_t sum = 0;
    if (!wallets->people) {
        for (size_t at = 0; at < count; at++)
            sum += vote_of(wallets, voters ? voters[at] : first + at, values[at]);
        return sum;
    }
    /* Processors multiply two signed numbers at once, so the counts are centred on 0, and the middle is put
     * back at the end. */
    const int64_t middle = INT64_C(1) << 31;
    int64_t products = 0;
    for (size_t at = 0; at < count; at++) {
        size_t voter = voters ? voters[at] : first + at;
        int32_t vote = vote_of(wallets, voter, values[at]);
        sum += vote;
        products += (int64_t)vote * (int32_t)(wallets->people[voter] - (uint32_t)middle);
    }
    return products + sum * middle;
}

SIMD_BODY int64_t sum_run(const struct wallets *wallets, const uint32_t *voters, const struct gains *gains)
{
    int64_t sum = 0;
    for (size_t at = 0; at < gains->count; at += CHUNK) {
        size_t left = gains->count - at;
        sum += sum_chunk(wallets, voters ? voters + at : NULL, gains->first + at, gains->values + at,
                         left < CHUNK ? left : CHUNK);
    }
    return sum;
}

SIMD_BODY int64_t sum_votes(const struct wallets *wallets, const struct gains *gains)
{
    /* With a copy, the compiler sees that the loops' branches never change, and takes them out. */
    const struct wallets fixed = *wallets;
    return gains->voters ? sum_run(&fixed, gains->voters, gains) : sum_run(&fixed, NULL, gains);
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
        int32_t vote = abs(vote_of(wallets, voter, gains->values[at]));
        if (vote == 0)
            continue;
        wallets->balances[voter] -= vote * (int64_t)wallets->sharpness;
        wallets->caps[voter] = cap_of(wallets->balances[voter], wallets->sharpness);
    }
}
