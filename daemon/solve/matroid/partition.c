#include "base/memory.h"
#include "solve/matroid/quota.h"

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
