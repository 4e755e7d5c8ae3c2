#include "solve/search/marginals.h"

#include "base/memory.h"

#include <stdlib.h>

#define UNBOUNDED INT64_MAX

bool marginals_init(struct marginals *marginals, struct set_function *function)
{
    *marginals = (struct marginals){.function = function,
                                    .bounds = NEW_ARRAY(int64_t, function->items),
                                    .first_gains = NEW_ARRAY(int64_t, function->items),
                                    .exact_at = NEW_ARRAY(uint64_t, function->items),
                                    .batch = NEW_ARRAY(uint32_t, function->items)};
    if (!marginals->bounds || !marginals->first_gains || !marginals->exact_at || !marginals->batch)
        return false;
    for (uint32_t item = 0; item < function->items; item++)
        marginals->first_gains[item] = UNBOUNDED;
    return marginals_clear(marginals);
}

void marginals_release(struct marginals *marginals)
{
    free(marginals->bounds);
    free(marginals->first_gains);
    free(marginals->exact_at);
    free(marginals->batch);
}

static void forget_all(struct marginals *marginals)
{
    for (uint32_t item = 0; item < marginals->function->items; item++)
        marginals->bounds[item] = marginals->first_gains[item];
}

bool marginals_clear(struct marginals *marginals)
{
    marginals->value = 0;
    marginals->cleared_at = ++marginals->now;
    forget_all(marginals);
    return marginals->function->clear(marginals->function);
}

static bool make_exact(struct marginals *marginals, struct item_list items)
{
    struct set_function *function = marginals->function;
    if (!function->gains(function, items, marginals->bounds))
        return false;
    for (size_t at = 0; at < items.count; at++) {
        uint32_t item = items.items[at];
        marginals->exact_at[item] = marginals->now;
        if (marginals->now == marginals->cleared_at && function->diminishes)
            marginals->first_gains[item] = marginals->bounds[item];
    }
    return true;
}

static bool is_exact(const struct marginals *marginals, uint32_t item)
{
    return item >= marginals->function->items || marginals->exact_at[item] == marginals->now;
}

static int64_t bound_of(const struct marginals *marginals, uint32_t item)
{
    return item < marginals->function->items ? marginals->bounds[item] : 0;
}

bool marginals_gain(struct marginals *marginals, uint32_t item, int64_t *gain)
{
    bool ok = is_exact(marginals, item) || make_exact(marginals, (struct item_list){&item, 1});
    *gain = bound_of(marginals, item);
    return ok;
}

bool marginals_add(struct marginals *marginals, uint32_t item)
{
    struct set_function *function = marginals->function;
    int64_t gain = 0;
    if (item >= function->items)
        return true;
    if (!marginals_gain(marginals, item, &gain) || !function->add(function, item))
        return false;
    marginals->value += gain;
    marginals->now++;
    /* A fractional step can raise an item again, and a loss then shrinks. */
    marginals->bounds[item] = UNBOUNDED;
    if (!function->diminishes)
        forget_all(marginals);
    return true;
}

bool marginals_drop(struct marginals *marginals, uint32_t item)
{
    struct set_function *function = marginals->function;
    if (!function->drop(function, item))
        return false;
    marginals->now++;
    if (!function->regains || !function->diminishes)
        forget_all(marginals);
    /* Where a function can tell what a drop touched, a first gain is too high a bound to spare any work. */
    for (uint32_t other = 0; function->regains && other < function->items; other++)
        if (marginals->bounds[other] != UNBOUNDED && function->regains(function, other))
            marginals->bounds[other] = UNBOUNDED;
    int64_t gain = 0;
    bool ok = marginals_gain(marginals, item, &gain);
    marginals->value -= gain;
    return ok;
}

bool marginals_bound(struct marginals *marginals, struct item_list items)
{
    size_t count = 0;
    for (size_t at = 0; at < items.count; at++)
        if (bound_of(marginals, items.items[at]) == UNBOUNDED)
            marginals->batch[count++] = items.items[at];
    return make_exact(marginals, (struct item_list){marginals->batch, count});
}

static int highest_bound_first(const void *one, const void *other, void *bounds)
{
    int64_t left = ((int64_t *)bounds)[*(const uint32_t *)one],
            right = ((int64_t *)bounds)[*(const uint32_t *)other];
    return (left < right) - (left > right);
}

/* The first with the highest bound, among all the candidates or only those that are exact. */
static uint32_t highest(const struct marginals *marginals, struct item_list candidates, bool only_exact)
{
    uint32_t best = candidates.items[0];
    int64_t most = INT64_MIN;
    for (const uint32_t *item = candidates.items; item < candidates.items + candidates.count; item++) {
        if (bound_of(marginals, *item) > most && (!only_exact || is_exact(marginals, *item))) {
            best = *item;
            most = bound_of(marginals, best);
        }
    }
    return best;
}

bool marginals_best(struct marginals *marginals, struct item_list candidates, uint32_t *best)
{
    int64_t reached = 0, *bounds = marginals->bounds;
    if (!marginals_bound(marginals, candidates) ||
        !marginals_gain(marginals, highest(marginals, candidates, false), &reached))
        return false;
    uint32_t *rivals = marginals->batch;
    size_t count = 0;
    for (size_t at = 0; at < candidates.count; at++)
        if (!is_exact(marginals, candidates.items[at]) && bounds[candidates.items[at]] > reached)
            rivals[count++] = candidates.items[at];
    qsort_r(rivals, count, sizeof *rivals, highest_bound_first, bounds);
    /* Batches grow with the work done, so that threads can share a long search and a short one wastes little.
     */
    for (size_t done = 0; done < count && bounds[rivals[done]] > reached;) {
        size_t end = done + done / 2 + 2 < count ? done + done / 2 + 2 : count;
        if (!make_exact(marginals, (struct item_list){rivals + done, end - done}))
            return false;
        for (; done < end; done++)
            reached = bounds[rivals[done]] > reached ? bounds[rivals[done]] : reached;
    }
    *best = highest(marginals, candidates, true);
    return true;
}
