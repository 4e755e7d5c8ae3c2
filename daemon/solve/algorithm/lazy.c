#include "solve/algorithm/lazy.h"

#include "base/memory.h"

#include <math.h>

/* A free item is ranked as if it cost this share of a limit, which is below any real cost. */
static const double NO_COST = 1e-30;

struct entry {
    double key;
    uint32_t item;
    uint32_t valued_at; /* the size of the set at the time */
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

/* The key is below 0 for an item that is to be passed over. */
static struct entry entry_of(const struct run *run, struct ranking ranking, uint32_t item, int64_t gain)
{
    double density = (double)gain / fmax(constraint_cost(&run->constraint, item), NO_COST);
    bool is_wanted = density >= ranking.least_density && (gain > 0 || run->monotone);
    return (struct entry){!is_wanted ? -1 : ranking.by_cost ? density : (double)gain, item, run->set.count};
}

static bool build_heap(struct run *run, struct ranking ranking, struct heap *heap)
{
    size_t count = constraint_candidates(&run->constraint, run->set, 0, run->candidates);
    for (size_t at = 0; at < count; at++)
        if (ranking.left_out == 0 || random_word(&run->random) >= ranking.left_out * UINT32_MAX)
            run->candidates[heap->count++] = run->candidates[at];
    AUTO_FREE int64_t *gains = NEW_ARRAY(int64_t, heap->count);
    if (!gains ||
        !curator_public_gains(run->curator, (struct item_list){run->candidates, heap->count}, gains))
        return false;
    for (size_t at = heap->count; at-- > 0;) {
        heap->entries[at] = entry_of(run, ranking, run->candidates[at], gains[at]);
        sink(*heap, at);
    }
    return true;
}

bool lazy_fill(struct run *run, struct ranking ranking)
{
    AUTO_FREE struct entry *entries = NEW_ARRAY(struct entry, run->constraint.open_count);
    struct heap heap = {entries, 0};
    if (!entries || !build_heap(run, ranking, &heap))
        return false;
    for (; heap.count > 0 && entries->key >= 0 && run->set.count + ranking.places_left < run->constraint.rank;
         sink(heap, 0)) {
        uint32_t item = entries->item;
        if (entries->valued_at != run->set.count) {
            int64_t gain = 0;
            if (!curator_public_gain(run->curator, item, &gain))
                return false;
            *entries = entry_of(run, ranking, item, gain);
            continue;
        }
        /* What does not fit now never will. */
        *entries = entries[--heap.count];
        if (!constraint_keep_fitting(&run->constraint, run->set, &item, 1))
            continue;
        run->set.items[run->set.count++] = item;
        if (!run_raise(run, item))
            return false;
    }
    return true;
}
