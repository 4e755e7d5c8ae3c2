/* Among 2m fair coins, m + j heads are r(1) r(2) ... r(j) times as likely as m, where
 * r(i) = (m - i + 1) / (m + i) falls as i rises. So j can be drawn by rejection, with coins of such products.
 */
#include "solve/privacy/binomial.h"

#include "solve/privacy/units.h"

#include <math.h>
#include <stdbool.h>

enum {
    /* Up to here, counting random bits is quicker than rejection. */
    FEW_COINS = 1024
};

/* At most 1, with `below` under 2^63. */
struct ratio {
    uint64_t above, below;
};

/* Takes the first binary digit off a ratio. */
static bool next_digit(struct ratio *ratio)
{
    ratio->above *= 2;
    bool digit = ratio->above >= ratio->below;
    ratio->above -= digit ? ratio->below : 0;
    return digit;
}

/* A uniform number is below the ratio if the first digit in which they differ is the ratio's 1. */
static bool coin_ratio(struct random *random, struct ratio ratio)
{
    for (;;) {
        bool digit = next_digit(&ratio);
        if (random_word(random) % 2)
            return digit;
    }
}

/* 1 - r(i), or with a shift, 1 - r(i) / r(i - shift). */
static struct ratio shortfall(uint64_t m, uint64_t i, uint64_t shift)
{
    if (shift == 0)
        return (struct ratio){2 * i - 1, m + i};
    uint64_t below = (m + i) * (m - i + shift + 1);
    return (struct ratio){below - (m - i + 1) * (m + i - shift), below};
}

/* True with probability (1 - x(first)) ... (1 - x(first + length - 1)), for shortfalls x of at most
 * 1 / length. Each step draws a place i, and succeeds if i is below the last one and a coin of length x(i)
 * comes up. The chance of k successes in a row is the sum of all products of k different x. Those sums, with
 * alternating signs, are the product multiplied out: the chance that the number of successes is even. */
static bool coin_short_product(struct random *random, uint32_t m, uint32_t first, uint32_t length,
                               uint32_t shift)
{
    bool even = true;
    for (uint32_t last = length, place; (place = random_below(random, length)) < last; last = place) {
        struct ratio x = shortfall(m, first + place, shift);
        if (!coin_ratio(random, (struct ratio){x.above * length, x.below}))
            break;
        even = !even;
    }
    return even;
}

/* The same for the factors after `from`, up to `to`. No shortfall among them exceeds 1 - r(to). */
static bool coin_product(struct random *random, uint32_t m, uint32_t from, uint32_t to, uint32_t shift)
{
    while (from < to) {
        struct ratio largest = shortfall(m, to, 0);
        uint32_t longest = (uint32_t)(largest.below / largest.above);
        uint32_t length = to - from < longest ? to - from : longest;
        if (!coin_short_product(random, m, from + 1, length, shift))
            return false;
        from += length;
    }
    return true;
}

/* Proposes j = blocks x width + a uniform remainder, with a chance proportional to B^blocks, where B is the
 * product over the first block. Each block is accepted with its own product over B, and the remainder with
 * its product. Any width from 1 to m is exact; about the square root of m is quick. */
static bool try_distance(struct random *random, uint32_t m, uint32_t width, uint32_t *distance)
{
    uint64_t whole = 0;
    while (coin_product(random, m, 0, width, 0))
        whole += width;
    uint64_t proposed = whole + random_below(random, width);
    if (proposed > m)
        return false;
    for (uint32_t start = width; start < whole; start += width)
        if (!coin_product(random, m, start, start + width, start))
            return false;
    *distance = (uint32_t)proposed;
    return coin_product(random, m, (uint32_t)whole, *distance, 0);
}

static uint32_t count_bits(struct random *random, uint32_t coins)
{
    uint32_t heads = 0;
    for (; coins >= 32; coins -= 32)
        heads += (uint32_t)__builtin_popcount(random_word(random));
    return coins ? heads + (uint32_t)__builtin_popcount(random_word(random) >> (32 - coins)) : heads;
}

uint32_t binomial_half(struct random *random, uint32_t coins)
{
    if (coins <= FEW_COINS)
        return count_bits(random, coins);
    uint32_t m = coins / 2, middle = m + count_bits(random, coins % 2), distance = 0;
    for (;;) {
        if (!try_distance(random, m, (uint32_t)sqrt(m), &distance))
            continue;
        if (random_word(random) % 2)
            return middle + distance;
        /* The middle itself must not be reached from both sides. */
        if (distance > 0)
            return middle - distance;
    }
}

/* coin_ratio() for many trials at once: each digit settles half of those that are left. */
static uint32_t binomial_ratio(struct random *random, uint32_t trials, struct ratio ratio)
{
    if (ratio.above == ratio.below)
        return trials;
    uint32_t successes = 0;
    while (trials > 0 && ratio.above > 0) {
        uint32_t settled = binomial_half(random, trials);
        successes += next_digit(&ratio) ? settled : 0;
        trials -= settled;
    }
    return successes;
}

/* coin_exp() for many trials at once, at a rate of at most 1: those that first fail at an odd place. */
static uint32_t binomial_exp_small(struct random *random, uint32_t trials, uint64_t rate)
{
    uint32_t successes = 0;
    for (uint64_t place = 1; trials > 0; place++) {
        uint32_t going_on = binomial_ratio(random, trials, (struct ratio){rate, place << RATE_BITS});
        successes += place % 2 ? trials - going_on : 0;
        trials = going_on;
    }
    return successes;
}

uint32_t binomial_kept(struct random *random, uint32_t people, uint64_t rate)
{
    const uint64_t one = UINT64_C(1) << RATE_BITS;
    uint32_t left_out = people;
    for (; rate > one && left_out > 0; rate -= one)
        left_out = binomial_exp_small(random, left_out, one);
    return people - binomial_exp_small(random, left_out, rate);
}
