/* Uniform, partition and laminar matroids, each as a tree of limits on nested groups of items. */
#include "base/memory.h"
#include "proto/limits.h"
#include "solve/matroid/oracle.h"

#include <stdio.h>
#include <stdlib.h>

/* The quota that covers every item. Its limit is the total rank. */
#define ROOT_QUOTA 0

struct quota {
    uint32_t parent;
    uint32_t limit;
    uint32_t used; /* zero between calls */
};

struct quota_tree {
    struct matroid matroid;
    uint32_t *quota_of; /* each item's innermost quota */
    struct quota *quotas;
    uint32_t count;
};

static void count_set(struct quota_tree *tree, struct item_list set, int change)
{
    for (size_t at = 0; at < set.count; at++)
        for (uint32_t quota = tree->quota_of[set.items[at]]; quota != ROOT_QUOTA;
             quota = tree->quotas[quota].parent)
            tree->quotas[quota].used += (uint32_t)change;
}

static bool has_room(const struct quota_tree *tree, uint32_t item)
{
    for (uint32_t quota = tree->quota_of[item]; quota != ROOT_QUOTA; quota = tree->quotas[quota].parent)
        if (tree->quotas[quota].used >= tree->quotas[quota].limit)
            return false;
    return true;
}

static size_t keep_fitting(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count)
{
    struct quota_tree *tree = (struct quota_tree *)self;
    if (set.count >= tree->quotas[ROOT_QUOTA].limit)
        return 0;
    if (tree->count == 1)
        return count;
    size_t kept = 0;
    count_set(tree, set, 1);
    for (size_t at = 0; at < count; at++)
        if (has_room(tree, candidates[at]))
            candidates[kept++] = candidates[at];
    count_set(tree, set, -1);
    return kept;
}

static void release(struct matroid *self)
{
    struct quota_tree *tree = (struct quota_tree *)self;
    free(tree->quota_of);
    free(tree->quotas);
}

/* A tree of the root alone, with room for `groups` more quotas. */
static struct quota_tree *quota_tree_new(uint32_t items, size_t groups, uint32_t rank, struct fault *fault)
{
    struct quota_tree *tree = NEW(struct quota_tree);
    if (tree) {
        tree->matroid = (struct matroid){.keep_fitting = keep_fitting, .release = release, .exchanges = true};
        tree->quota_of = NEW_ARRAY(uint32_t, items);
        tree->quotas = NEW_ARRAY(struct quota, groups + 1);
    }
    if (!tree || !tree->quota_of || !tree->quotas) {
        matroid_free((struct matroid *)tree);
        fail_memory(fault);
        return NULL;
    }
    tree->quotas[tree->count++].limit = rank;
    return tree;
}

/* The quota for a group inside `parent`. A limit that can never bind gives `parent`, which keeps the tree
 * shallow. */
static uint32_t quota_tree_add(struct quota_tree *tree, uint32_t parent, uint32_t limit)
{
    if (limit >= tree->quotas[parent].limit || limit > LIMIT_RANK)
        return parent;
    tree->quotas[tree->count] = (struct quota){.parent = parent, .limit = limit};
    return tree->count++;
}

struct matroid *matroid_uniform(uint32_t items, uint32_t rank, struct fault *fault)
{
    struct quota_tree *tree = quota_tree_new(items, 0, rank, fault);
    if (tree)
        tree->matroid.uniform = true;
    return (struct matroid *)tree;
}

struct matroid *matroid_partition(uint32_t items, const uint32_t *part_of, const uint32_t *limits,
                                  uint32_t parts, uint32_t rank, struct fault *fault)
{
    AUTO_FREE uint32_t *quota_of_part = NEW_ARRAY(uint32_t, parts);
    if (!quota_of_part) {
        fail_memory(fault);
        return NULL;
    }
    struct quota_tree *tree = quota_tree_new(items, parts, rank, fault);
    if (!tree)
        return NULL;
    for (uint32_t part = 0; part < parts; part++)
        quota_of_part[part] = quota_tree_add(tree, ROOT_QUOTA, limits[part]);
    for (uint32_t item = 0; item < items; item++)
        tree->quota_of[item] = quota_of_part[part_of[item]];
    return &tree->matroid;
}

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
