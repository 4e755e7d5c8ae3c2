#include "solve/privacy/tally.h"

/* Less work than this, in nanoseconds, is done sooner than another thread wakes. */
static const double WORTH_SHARING = 60e3;

enum {
    /* Enough tasks to keep threads evenly busy. */
    FEWEST_TASKS = 8
};

struct counting {
    const struct tally *tally;
    struct item_list items;
    size_t batch; /* items in each task */
    _Atomic int64_t *scores;
};

struct batch_sums {
    const struct wallets *wallets;
    int64_t sums[SCAN_ITEMS];
};

struct charging {
    struct tally *tally;
    uint32_t winner;
};

static struct team *team_for(const struct tally *tally, size_t items)
{
    return tally->objective->scan_cost * (double)items > WORTH_SHARING ? tally->control->team : NULL;
}

static void add_votes(void *context, const struct gains *gains)
{
    struct batch_sums *batch = context;
    batch->sums[gains->slot] += wallets_votes(batch->wallets, gains);
}

static size_t batches_of(const struct counting *counting)
{
    return (counting->items.count + counting->batch - 1) / counting->batch;
}

static bool count_task(void *context, size_t task)
{
    const struct counting *counting = context;
    const struct objective *objective = counting->tally->objective;
    size_t first = task % batches_of(counting) * counting->batch, left = counting->items.count - first;
    struct item_list items = {counting->items.items + first, left < counting->batch ? left : counting->batch};
    struct batch_sums batch = {.wallets = &counting->tally->wallets};
    uint32_t part = (uint32_t)(task / batches_of(counting));
    if (counting->tally->control->stop ||
        !objective->scan(objective, part, items, (struct gains_sink){add_votes, &batch}))
        return false;
    for (size_t slot = 0; slot < items.count; slot++)
        if (batch.sums[slot] != 0)
            atomic_fetch_add_explicit(&counting->scores[items.items[slot]], batch.sums[slot],
                                      memory_order_relaxed);
    return true;
}

bool tally_scores(const struct tally *tally, struct item_list items, _Atomic int64_t *scores)
{
    for (size_t at = 0; at < items.count; at++)
        atomic_store_explicit(&scores[items.items[at]], 0, memory_order_relaxed);
    struct counting counting = {tally, items, SCAN_ITEMS, scores};
    struct team *team = team_for(tally, items.count);
    while (team && counting.batch > 1 && batches_of(&counting) * tally->objective->parts < FEWEST_TASKS)
        counting.batch /= 2;
    return team_run(team, batches_of(&counting) * tally->objective->parts, count_task, &counting);
}

static void pay_votes(void *context, const struct gains *gains)
{
    wallets_charge(context, gains);
}

static bool charge_task(void *context, size_t part)
{
    struct charging *charging = context;
    const struct objective *objective = charging->tally->objective;
    return !charging->tally->control->stop &&
           objective->scan(objective, (uint32_t)part, (struct item_list){&charging->winner, 1},
                           (struct gains_sink){pay_votes, &charging->tally->wallets});
}

bool tally_charge(struct tally *tally, uint32_t winner)
{
    return !tally->wallets.are_charged || team_run(team_for(tally, 1), tally->objective->parts, charge_task,
                                                   &(struct charging){tally, winner});
}
