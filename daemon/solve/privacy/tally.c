#include "solve/privacy/tally.h"

#include "solve/objective/totals.h"

static int64_t count_votes(const void *wallets, const struct gains *gains)
{
    return wallets_votes(wallets, gains);
}

bool tally_scores(const struct tally *tally, struct item_list items, int64_t *scores)
{
    return objective_totals(tally->objective, items, (struct weighing){count_votes, &tally->wallets}, scores);
}

static void pay_votes(void *wallets, const struct gains *gains)
{
    wallets_charge(wallets, gains);
}

bool tally_charge(struct tally *tally, uint32_t winner)
{
    const struct objective *objective = tally->objective;
    bool ok = true;
    for (uint32_t part = 0; ok && tally->wallets.are_charged && part < objective->parts; part++)
        ok = objective->scan(objective, part, (struct item_list){&winner, 1},
                             (struct gains_sink){pay_votes, &tally->wallets});
    return ok;
}
