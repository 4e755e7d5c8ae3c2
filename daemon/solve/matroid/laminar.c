#include "base/memory.h"
#include "solve/matroid/quota.h"

#include <stdio.h>
#include <stdlib.h>

struct sized_group {
    size_t index;
    size_t size; /* distinct members */
};

static int largest_first(const void *left, const void *right)
{
    const struct sized_group *one = left, *other = right;
    if (one->size != other->size)
        return one->size > other->size ? -1 : 1;
    return one->index < other->index ? -1 : 1;
}

static struct sized_group *sort_by_size(uint32_t items, const struct item_group *groups, size_t count)
{
    AUTO_FREE size_t *seen_in = NEW_ARRAY(size_t, items);
    struct sized_group *sorted = seen_in ? NEW_ARRAY(struct sized_group, count) : NULL;
    if (!sorted)
        return NULL;
    for (size_t index = 0; index < count; index++) {
        sorted[index].index = index;
        for (size_t at = 0; at < groups[index].members.count; at++) {
            size_t *seen = &seen_in[groups[index].members.items[at]];
            sorted[index].size += *seen != index + 1;
            *seen = index + 1;
        }
    }
    qsort(sorted, count, sizeof *sorted, largest_first);
    return sorted;
}

static bool refuse_overlap(size_t one, size_t other, struct fault *fault)
{
    char pointer[48];
    snprintf(pointer, sizeof pointer, "/groups/%zu", one);
    return fail_at(
        fault, ERROR_NO_GUARANTEE, pointer,
        "Groups %zu and %zu overlap, and neither holds the other, so they do not form a matroid. Make "
        "them nested or disjoint, or put them in two matroids under \"intersection\" and use \"auto\" "
        "or \"greedy\".",
        one, other);
}

/* Largest first, so a group is nested exactly if all its members have the same innermost group so far. */
static bool nest_groups(struct quota_tree *tree, uint32_t items, const struct item_group *groups,
                        size_t count, struct fault *fault)
{
    AUTO_FREE struct sized_group *sorted = sort_by_size(items, groups, count);
    AUTO_FREE size_t *innermost = NEW_ARRAY(size_t, items); /* a place in `sorted` + 1, or 0 */
    if (!sorted || !innermost)
        return fail_memory(fault);
    for (size_t place = 0; place < count && sorted[place].size > 0; place++) {
        const struct item_group *group = &groups[sorted[place].index];
        const uint32_t *members = group->members.items;
        size_t outer = innermost[members[0]];
        for (size_t at = 1; at < group->members.count; at++) {
            size_t other = innermost[members[at]];
            if (other != outer)
                return refuse_overlap(sorted[place].index, sorted[(other > outer ? other : outer) - 1].index,
                                      fault);
        }
        uint32_t quota = quota_tree_add(tree, tree->quota_of[members[0]], group->limit);
        for (size_t at = 0; at < group->members.count; at++) {
            innermost[members[at]] = place + 1;
            tree->quota_of[members[at]] = quota;
        }
    }
    return true;
}

struct matroid *matroid_laminar(uint32_t items, const struct item_group *groups, size_t count, uint32_t rank,
                                struct fault *fault)
{
    struct quota_tree *tree = quota_tree_new(items, count, rank, fault);
    if (tree && nest_groups(tree, items, groups, count, fault))
        return &tree->matroid;
    matroid_free((struct matroid *)tree);
    return NULL;
}
