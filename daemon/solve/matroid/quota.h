/* A tree of limits on nested groups of items: the common form of partition and laminar matroids. */
#ifndef SOLVE_MATROID_QUOTA_H
#define SOLVE_MATROID_QUOTA_H

#include "solve/matroid/oracle.h"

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

/* A tree of the root alone, with room for `groups` more quotas. */
struct quota_tree *quota_tree_new(uint32_t items, size_t groups, uint32_t rank, struct fault *fault);

/* The quota for a group inside `parent`. A limit that can never bind gives `parent`, which keeps the tree
 * shallow. */
uint32_t quota_tree_add(struct quota_tree *tree, uint32_t parent, uint32_t limit);

#endif
