#include "solve/matroid/quota.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <stdlib.h>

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

struct quota_tree *quota_tree_new(uint32_t items, size_t groups, uint32_t rank, struct fault *fault)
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

uint32_t quota_tree_add(struct quota_tree *tree, uint32_t parent, uint32_t limit)
{
    if (limit >= tree->quotas[parent].limit || limit > LIMIT_RANK)
        return parent;
    tree->quotas[tree->count] = (struct quota){.parent = parent, .limit = limit};
    return tree->count++;
}
