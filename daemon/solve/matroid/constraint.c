#include "solve/matroid/constraint.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    /* One past the limit is enough to know that a rank is too large. */
    SET_ROOM = LIMIT_RANK + 1,
    /* Asking about this many items at once balances the oracle's cost for the set and for each candidate. */
    FILL_WINDOW = 256,
};

size_t constraint_keep_fitting(struct constraint *constraint, struct item_set set, uint32_t *candidates,
                               size_t count)
{
    if (set.count >= constraint->rank)
        return 0;
    struct item_list whole = {constraint->included, constraint->included_count};
    for (uint32_t at = 0; at < set.count; at++)
        if (set.items[at] < constraint->items)
            constraint->included[whole.count++] = set.items[at];

    size_t real = 0;
    for (size_t at = 0; at < count; at++) {
        uint32_t candidate = candidates[at];
        if (candidate < constraint->items) {
            candidates[at] = candidates[real];
            candidates[real++] = candidate;
        }
    }
    size_t kept = constraint->matroid->keep_fitting(constraint->matroid, whole, candidates, real);
    memmove(candidates + kept, candidates + real, (count - real) * sizeof *candidates);
    return kept + count - real;
}

size_t constraint_keep_outside(struct constraint *constraint, struct item_set set, uint32_t *candidates,
                               size_t count)
{
    for (uint32_t at = 0; at < set.count; at++)
        constraint->marked[set.items[at]] = true;
    size_t kept = 0;
    for (size_t at = 0; at < count; at++)
        if (!constraint->marked[candidates[at]])
            candidates[kept++] = candidates[at];
    for (uint32_t at = 0; at < set.count; at++)
        constraint->marked[set.items[at]] = false;
    return kept;
}

size_t constraint_candidates(struct constraint *constraint, struct item_set set, uint32_t dummies,
                             uint32_t *candidates)
{
    size_t count = constraint->open_count;
    memcpy(candidates, constraint->open, count * sizeof *candidates);
    for (uint32_t dummy = 0; dummy < dummies; dummy++)
        candidates[count++] = constraint->items + dummy;
    count = constraint_keep_outside(constraint, set, candidates, count);
    return constraint_keep_fitting(constraint, set, candidates, count);
}

void constraint_fill(struct constraint *constraint, struct item_set *set, uint32_t *order, size_t count)
{
    for (size_t start = 0; start < count && set->count < constraint->rank; start += FILL_WINDOW) {
        uint32_t *window = order + start;
        size_t left = count - start < FILL_WINDOW ? count - start : FILL_WINDOW;
        for (; (left = constraint_keep_fitting(constraint, *set, window, left)) > 0; left--)
            set->items[set->count++] = *window++;
    }
}

double constraint_cost(const struct constraint *constraint, uint32_t item)
{
    double share = 0;
    for (size_t at = 0; item < constraint->items && at < matroid_member_count(constraint->matroid); at++) {
        const struct knapsack *knapsack = matroid_member(constraint->matroid, at)->knapsack;
        int64_t limit = knapsack ? knapsack->limits[knapsack->part_of[item]] : NO_MONEY_LIMIT;
        if (limit != NO_MONEY_LIMIT && knapsack->costs[item] > 0)
            share += (double)knapsack->costs[item] / (double)(limit > 0 ? limit : 1);
    }
    return share;
}

/* In shares of a limit: the number of limits in the knapsack that has the fewest. */
static double whole_money(struct matroid *matroid)
{
    double fewest = 0;
    for (size_t at = 0; at < matroid_member_count(matroid); at++) {
        const struct knapsack *knapsack = matroid_member(matroid, at)->knapsack;
        double limits = 0;
        for (uint32_t part = 0; knapsack && part < knapsack->parts; part++)
            limits += knapsack->limits[part] != NO_MONEY_LIMIT;
        fewest = limits > 0 && (fewest == 0 || limits < fewest) ? limits : fewest;
    }
    return fewest;
}

static bool refuse_rank(const char *pointer, struct fault *fault)
{
    return fail_at(fault, ERROR_INVALID, pointer,
                   "This allows an answer of more than %d items, which is the limit. Lower `matroid.rank` or "
                   "the other limits.[[ A uniform matroid can be added under an intersection.]]",
                   LIMIT_RANK);
}

struct pointer {
    char text[32];
};

/* The solver knows no ids, so it points at the entry, and its caller names the item. */
static struct pointer entry_of(const char *list, size_t at)
{
    struct pointer pointer;
    snprintf(pointer.text, sizeof pointer.text, "/%s/%zu", list, at);
    return pointer;
}

/* Marks the included and the excluded items on its way. */
static bool take_included(struct constraint *constraint, const struct solve_request *request,
                          struct fault *fault)
{
    for (size_t at = 0; at < request->include.count; at++) {
        uint32_t item = request->include.items[at];
        if (constraint->marked[item])
            continue;
        if (constraint->included_count == LIMIT_RANK)
            return refuse_rank("/include", fault);
        if (!constraint_keep_fitting(constraint, (struct item_set){0}, &item, 1))
            return fail_at(fault, ERROR_INVALID, entry_of("include", at).text,
                           "It does not fit the limits beside the others in `include`, which count against "
                           "them: include fewer, or raise a limit.");
        constraint->marked[item] = true;
        constraint->included[constraint->included_count++] = item;
    }
    for (size_t at = 0; at < request->exclude.count; at++)
        if (constraint->marked[request->exclude.items[at]])
            return fail_at(fault, ERROR_INVALID, entry_of("exclude", at).text,
                           "It is in both `include` and `exclude`. Keep it in one of them.");
    for (size_t at = 0; at < request->exclude.count; at++)
        constraint->marked[request->exclude.items[at]] = true;
    return true;
}

static int compare_costs(const void *one, const void *other, void *knapsack)
{
    const int64_t *costs = ((const struct knapsack *)knapsack)->costs;
    int64_t first = costs[*(const uint32_t *)one], second = costs[*(const uint32_t *)other];
    return (first > second) - (first < second);
}

/* All bases of a matroid have one size, a knapsack holds the most with its cheapest items, and no set of an
 * intersection is larger than a member's bases. */
static void lower_rank(struct constraint *constraint, bool by_knapsacks, uint32_t *order)
{
    struct matroid *whole = constraint->matroid;
    for (size_t at = 0; at < matroid_member_count(whole); at++) {
        constraint->matroid = matroid_member(whole, at);
        if (constraint->matroid->is_pairwise || by_knapsacks != (constraint->matroid->knapsack != NULL))
            continue;
        uint32_t basis[SET_ROOM];
        struct item_set set = {basis, 0};
        memcpy(order, constraint->open, constraint->open_count * sizeof *order);
        if (by_knapsacks)
            qsort_r(order, constraint->open_count, sizeof *order, compare_costs,
                    (void *)constraint->matroid->knapsack);
        constraint_fill(constraint, &set, order, constraint->open_count);
        constraint->rank = set.count;
    }
    constraint->matroid = whole;
}

static bool measure_rank(struct constraint *constraint, uint32_t most, struct fault *fault)
{
    AUTO_FREE uint32_t *order = NEW_ARRAY(uint32_t, constraint->open_count);
    if (!order)
        return fail_memory(fault);
    uint32_t room = MIN(SET_ROOM - constraint->included_count, constraint->open_count);
    constraint->rank = MIN(most, room);
    lower_rank(constraint, false, order);
    constraint->slot_cost =
        constraint->rank < room ? whole_money(constraint->matroid) / MAX(constraint->rank, 1) : 0;
    lower_rank(constraint, true, order);
    return constraint->rank + constraint->included_count <= LIMIT_RANK || refuse_rank("/matroid", fault);
}

bool constraint_init(struct constraint *constraint, const struct solve_request *request, struct fault *fault)
{
    uint32_t items = request->objective.items;
    *constraint = (struct constraint){
        .matroid = request->matroid,
        .items = items,
        .rank = SET_ROOM,
        .has_costs = matroid_has_costs(request->matroid),
        .included = NEW_ARRAY(uint32_t, SET_ROOM),
        .open = NEW_ARRAY(uint32_t, items),
        .marked = NEW_ARRAY(bool, (size_t)items + SET_ROOM),
    };
    if (!constraint->included || !constraint->open || !constraint->marked)
        return fail_memory(fault);
    if (!take_included(constraint, request, fault))
        return false;
    for (uint32_t item = 0; item < items; item++) {
        if (!constraint->marked[item])
            constraint->open[constraint->open_count++] = item;
        constraint->marked[item] = false;
    }
    uint32_t phased = 0;
    for (uint32_t phase = 0; phase < request->phases.count; phase++)
        phased += request->phases.sizes[phase];
    return measure_rank(constraint, phased ? phased : SET_ROOM, fault) &&
           (constraint->rank >= phased || fail_at(fault, ERROR_INVALID, "/phases",
                                                  "The phases add up to %u new items, and the limits leave "
                                                  "room for %u. Make the `phases` smaller, or raise a limit.",
                                                  phased, constraint->rank));
}

void constraint_release(struct constraint *constraint)
{
    free(constraint->included);
    free(constraint->open);
    free(constraint->marked);
    *constraint = (struct constraint){0};
}
