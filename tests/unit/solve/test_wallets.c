#include "solve/privacy/wallets.h"
#include "tests/unit/solve/instance.h"
#include "tests/unit/unit.h"

#include <math.h>

enum {
    VOTERS = 300,
    REPORTED = 200,
};

/* The rule in plain arithmetic, in gain units. */
static int64_t vote_of(int64_t gain, int64_t balance, int64_t sharpness, bool signed_votes)
{
    int64_t cap = balance / sharpness < GAIN_ONE ? balance / sharpness : GAIN_ONE;
    int64_t lowest = signed_votes ? -cap : 0;
    return gain > cap ? cap : gain < lowest ? lowest : gain;
}

static void hold_pick(struct wallets *wallets, const struct voter *list, int64_t *balances,
                      struct random *random)
{
    int64_t sharpness = (int64_t)ldexp(0.01 + 0.2 * random_below(random, 3), SHARPNESS_BITS), total = 0;
    uint32_t voters[REPORTED], first = random_below(random, VOTERS - REPORTED);
    int32_t values[REPORTED];
    struct gains gains = {0, random_below(random, 2) ? voters : NULL, first, REPORTED, values};
    for (uint32_t at = 0; at < REPORTED; at++) {
        voters[at] = (first + 7 * at) % VOTERS;
        /* Some far out of range, as from a broken objective. */
        values[at] = (int32_t)random_word(random) / (1 << random_below(random, 12));
        int64_t *balance = &balances[gains_voter(&gains, at)];
        struct voter voter = list[gains_voter(&gains, at)];
        double gain = fmax(-GAIN_ONE, fmin(values[at], GAIN_ONE)) * voter.weight / voter.rows;
        int64_t vote = vote_of((int64_t)gain, *balance, sharpness, wallets->signed_votes);
        total += vote * voter.people;
        *balance -= wallets->are_charged ? sharpness * (vote < 0 ? -vote : vote) : 0;
    }
    wallets_quote(wallets, (uint64_t)sharpness);
    ck_assert_int_eq(wallets_votes(wallets, &gains), total);
    if (wallets->are_charged)
        wallets_charge(wallets, &gains);
}

START_TEST(votes_and_charges_follow_the_rule_for_every_voter)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t trial = 0; trial < 96; trial++) {
        struct terms terms = {
            .has_wallets = trial % 4 < 3, .signed_votes = trial % 3 == 0, .limit = NAT_ONE / (1 + trial % 5)};
        struct voter list[VOTERS];
        int64_t balances[VOTERS];
        /* Powers of two, so that a float's product is exact. */
        for (uint32_t voter = 0; voter < VOTERS; voter++) {
            list[voter] = (struct voter){trial & 4 ? random_word(&random) >> random_below(&random, 32) : 1,
                                         trial & 8 ? 1U << random_below(&random, 4) : 1,
                                         trial & 16 ? (float)random_below(&random, 3) / 2 : 1};
            balances[voter] = terms.limit / list[voter].rows;
        }
        AUTO(wallets_release) struct wallets wallets;
        ck_assert(wallets_open(&wallets, &terms, &(struct voters){.rows.count = VOTERS, .list = list}, NULL));
        for (uint32_t pick = 0; pick < 30; pick++)
            hold_pick(&wallets, list, balances, &random);
        for (uint32_t voter = 0; terms.has_wallets && voter < VOTERS; voter++)
            REQUIRE(wallets.balances[voter] == balances[voter] && balances[voter] >= 0, "trial %u, voter %u",
                    trial, voter);
    }
}
END_TEST

TEST_SUITE("wallets", votes_and_charges_follow_the_rule_for_every_voter)
