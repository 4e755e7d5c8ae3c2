#include "solve/objective/totals.h"

/* Less work than this, in nanoseconds, is done sooner than another thread wakes. */
static const double WORTH_SHARING = 60e3;

enum {
    /* Enough tasks to keep threads evenly busy. */
    FEWEST_TASKS = 8
};

struct adding {
    const struct objective *objective;
    struct item_list items;
    struct weighing weighing;
    size_t batch; /* items in each task */
    int64_t *totals;
};

struct batch_sums {
    struct weighing weighing;
    int64_t sums[SCAN_ITEMS];
};

static void add_gains(void *context, const struct gains *gains)
{
    struct batch_sums *batch = context;
    batch->sums[gains->slot] += batch->weighing.weigh(batch->weighing.context, gains);
}

static size_t batches_of(const struct adding *adding)
{
    return (adding->items.count + adding->batch - 1) / adding->batch;
}

static bool add_task(void *context, size_t task)
{
    const struct adding *adding = context;
    const struct objective *objective = adding->objective;
    size_t first = task % batches_of(adding) * adding->batch, left = adding->items.count - first;
    struct item_list items = {adding->items.items + first, left < adding->batch ? left : adding->batch};
    struct batch_sums batch = {.weighing = adding->weighing};
    uint32_t part = (uint32_t)(task / batches_of(adding));
    if (!objective->scan(objective, part, items, (struct gains_sink){add_gains, &batch}))
        return false;
    for (size_t slot = 0; slot < items.count; slot++)
        if (batch.sums[slot] != 0)
            __atomic_fetch_add(&adding->totals[items.items[slot]], batch.sums[slot], __ATOMIC_RELAXED);
    return !objective->stop || !*objective->stop;
}

bool objective_totals(const struct objective *objective, struct item_list items, struct weighing weighing,
                      int64_t *totals)
{
    for (size_t at = 0; at < items.count; at++)
        totals[items.items[at]] = 0;
    struct adding adding = {objective, items, weighing, SCAN_ITEMS, totals};
    struct team *team = objective->item_time * (double)items.count > WORTH_SHARING ? objective->team : NULL;
    while (team && adding.batch > 1 && batches_of(&adding) * objective->parts < FEWEST_TASKS)
        adding.batch /= 2;
    return team_run(team, batches_of(&adding) * objective->parts, add_task, &adding) &&
           (!objective->stop || !*objective->stop);
}
