/* A set is independent if it can be matched to slots. The matching of the last set is kept and repaired. */
#include "base/memory.h"
#include "solve/matroid/oracle.h"

#include <stdlib.h>

#define NONE UINT32_MAX

struct slot {
    uint32_t holder;       /* an item, or NONE */
    uint32_t reached_from; /* the item from which the last search came here */
    uint64_t searched;     /* the last search that came here */
    uint64_t blocked;      /* the last call in which it proved impossible to free */
    uint64_t freeable;     /* and the last in which it proved possible */
};

struct entrant {
    size_t first_choice; /* where its slots start in `choices` */
    uint32_t slot;       /* the one it holds, or NONE */
    uint64_t wanted;     /* the last call whose set held it */
};

struct transversal {
    struct matroid matroid;
    struct slot *slots;
    struct entrant *entrants; /* one more than there are items, to end the last one's choices */
    uint32_t *choices;
    uint32_t *queue;
    uint32_t *matched;
    size_t matched_count;
    uint64_t calls;
    uint64_t searches;
};

/* Searches breadth first for a chain of moves that makes room for `item`. Returns the slot at its end, which
 * is free, or is already known to be freeable.
 */
static uint32_t find_room(struct transversal *self, uint32_t item)
{
    size_t queued = 0;
    self->searches++;
    self->queue[queued++] = item;
    for (size_t next = 0; next < queued; next++) {
        const struct entrant *mover = &self->entrants[self->queue[next]];
        for (size_t at = mover->first_choice; at < mover[1].first_choice; at++) {
            struct slot *slot = &self->slots[self->choices[at]];
            if (slot->searched == self->searches || slot->blocked == self->calls)
                continue;
            slot->searched = self->searches;
            slot->reached_from = self->queue[next];
            if (slot->holder == NONE || slot->freeable == self->calls)
                return self->choices[at];
            self->queue[queued++] = slot->holder;
        }
    }
    for (size_t at = 1; at < queued; at++)
        self->slots[self->entrants[self->queue[at]].slot].blocked = self->calls;
    return NONE;
}

static void seat(struct transversal *self, uint32_t item)
{
    for (uint32_t vacant = find_room(self, item); vacant != NONE;) {
        uint32_t mover = self->slots[vacant].reached_from;
        uint32_t left = self->entrants[mover].slot;
        self->slots[vacant].holder = mover;
        self->entrants[mover].slot = vacant;
        vacant = left;
    }
}

static void match_set(struct transversal *self, struct item_list set)
{
    for (size_t at = 0; at < set.count; at++)
        self->entrants[set.items[at]].wanted = self->calls;
    for (size_t at = 0; at < self->matched_count; at++) {
        struct entrant *entrant = &self->entrants[self->matched[at]];
        if (entrant->wanted != self->calls && entrant->slot != NONE) {
            self->slots[entrant->slot].holder = NONE;
            entrant->slot = NONE;
        }
    }
    self->matched_count = set.count;
    for (size_t at = 0; at < set.count; at++) {
        self->matched[at] = set.items[at];
        if (self->entrants[set.items[at]].slot == NONE)
            seat(self, set.items[at]);
    }
}

/* What one search learns spares the later ones. All seating is over by then, so no chain is cut short for it.
 */
static bool fits(struct transversal *self, uint32_t item)
{
    uint32_t end = find_room(self, item);
    for (uint32_t slot = end; slot != NONE; slot = self->entrants[self->slots[slot].reached_from].slot)
        self->slots[slot].freeable = self->calls;
    return end != NONE;
}

static size_t keep_fitting(struct matroid *matroid, struct item_list set, uint32_t *candidates, size_t count)
{
    struct transversal *self = (struct transversal *)matroid;
    self->calls++;
    match_set(self, set);
    size_t kept = 0;
    for (size_t at = 0; at < count; at++)
        if (fits(self, candidates[at]))
            candidates[kept++] = candidates[at];
    return kept;
}

static void release(struct matroid *matroid)
{
    struct transversal *self = (struct transversal *)matroid;
    free(self->slots);
    free(self->entrants);
    free(self->choices);
    free(self->queue);
    free(self->matched);
}

static bool index_choices(struct transversal *self, uint32_t items, const struct item_list *slots,
                          size_t count)
{
    self->slots = NEW_ARRAY(struct slot, count);
    self->entrants = NEW_ARRAY(struct entrant, (size_t)items + 1);
    self->queue = NEW_ARRAY(uint32_t, items);
    self->matched = NEW_ARRAY(uint32_t, items);
    if (!self->slots || !self->entrants || !self->queue || !self->matched)
        return false;
    for (size_t slot = 0; slot < count; slot++)
        for (size_t at = 0; at < slots[slot].count; at++)
            self->entrants[slots[slot].items[at]].first_choice++;
    size_t total = 0;
    for (size_t item = 0; item <= items; item++) {
        total += self->entrants[item].first_choice;
        self->entrants[item] = (struct entrant){.first_choice = total, .slot = NONE};
    }
    self->choices = NEW_ARRAY(uint32_t, total);
    if (!self->choices)
        return false;
    for (size_t slot = 0; slot < count; slot++) {
        self->slots[slot].holder = NONE;
        for (size_t at = 0; at < slots[slot].count; at++)
            self->choices[--self->entrants[slots[slot].items[at]].first_choice] = (uint32_t)slot;
    }
    return true;
}

struct matroid *matroid_transversal(uint32_t items, const struct item_list *slots, size_t count,
                                    struct fault *fault)
{
    struct transversal *self = NEW(struct transversal);
    if (self) {
        self->matroid = (struct matroid){.keep_fitting = keep_fitting, .release = release, .exchanges = true};
        if (index_choices(self, items, slots, count))
            return &self->matroid;
    }
    matroid_free((struct matroid *)self);
    fail_memory(fault);
    return NULL;
}
