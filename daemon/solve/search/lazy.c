#include "solve/search/lazy.h"

#include "base/memory.h"

#include <math.h>

/* A free item is ranked as if it cost this share of a limit, which is below any real cost. */
static const double NO_COST = 1e-30;

struct entry {
    double key;
    uint32_t item;
};

/* A binary heap, with the leader first. */
struct heap {
    struct entry *entries;
    size_t count;
};

static bool leads(struct entry one, struct entry other)
{
    return one.key > other.key || (one.key == other.key && one.item < other.item);
}

static void sink(struct heap heap, size_t at)
{
    struct entry entry = heap.entries[at];
    for (size_t child; (child = 2 * at + 1) < heap.count; at = child) {
        child += child + 1 < heap.count && leads(heap.entries[child + 1], heap.entries[child]);
        if (!leads(heap.entries[child], entry))
            break;
        heap.entries[at] = heap.entries[child];
    }
    heap.entries[at] = entry;
}

double ranking_key(struct ranking ranking, const struct constraint *constraint, uint32_t item, double gain)
{
    double density = gain / fmax(constraint_cost(constraint, item), NO_COST);
    return density < ranking.least_density ? -1 : ranking.by_cost ? density : gain;
}

static double key_of(const struct marginals *marginals, const struct constraint *constraint,
                     struct ranking ranking, uint32_t item)
{
    double gain = (double)marginals->bounds[item];
    return gain > 0 || marginals->function->monotone ? ranking_key(ranking, constraint, item, gain) : -1;
}

bool lazy_fill(struct marginals *marginals, struct constraint *constraint, struct item_set *set,
               struct item_list candidates, struct ranking ranking)
{
    AUTO_FREE struct entry *entries = NEW_ARRAY(struct entry, candidates.count);
    struct heap heap = {entries, candidates.count};
    if (!entries || !marginals_bound(marginals, candidates))
        return false;
    for (size_t at = heap.count; at-- > 0;) {
        uint32_t item = candidates.items[at];
        entries[at] = (struct entry){key_of(marginals, constraint, ranking, item), item};
        sink(heap, at);
    }
    for (; heap.count > 0 && entries->key >= 0 && set->count + ranking.places_left < constraint->rank;
         sink(heap, 0)) {
        struct entry leader = *entries;
        if (!marginals_gain(marginals, leader.item, &(int64_t){0}))
            return false;
        entries->key = key_of(marginals, constraint, ranking, leader.item);
        if (entries->key < leader.key)
            continue;
        /* What does not fit now never will. */
        *entries = entries[--heap.count];
        if (!constraint_keep_fitting(constraint, *set, &leader.item, 1))
            continue;
        set->items[set->count++] = leader.item;
        if (!marginals_add(marginals, leader.item))
            return false;
    }
    return true;
}
