#include "solve/algorithm/polish.h"

#include <string.h>

/* Without noise the earlier of equal candidates wins, so an item is replaced only by a better one. */
static void put_first(uint32_t *candidates, size_t count, uint32_t item, uint32_t items)
{
    size_t place = item < items ? 0 : count - 1;
    while (item < items && candidates[place] != item)
        place++;
    uint32_t holder = candidates[place];
    candidates[place] = candidates[0];
    candidates[0] = holder;
}

/* Keeps the first candidate, and one in `spacing` of the others. */
static size_t thin_out(struct run *run, size_t count, uint32_t spacing)
{
    size_t kept = 1;
    for (size_t at = 1 + random_below(&run->random, spacing); at < count; at += spacing)
        run->candidates[kept++] = run->candidates[at];
    return kept;
}

bool polish_sweep(struct run *run, uint32_t spacing, uint32_t *changed)
{
    struct item_set *set = &run->set;
    uint32_t items = run->constraint.items;
    *changed = 0;
    for (uint32_t left = set->count; left > 0; left--) {
        uint32_t oldest = set->items[0];
        memmove(set->items, set->items + 1, --set->count * sizeof *set->items);
        size_t count = run_list_candidates(run);
        put_first(run->candidates, count, oldest, items);
        if (spacing > 1)
            count = thin_out(run, count, spacing);
        if (!curator_drop(run->curator, oldest) || !run_pick(run, count, &set->items[set->count]))
            return false;
        *changed += set->items[set->count++] != run->candidates[0];
    }
    /* Under an intersection, a swap can make room for more. */
    return run_fill(run);
}
