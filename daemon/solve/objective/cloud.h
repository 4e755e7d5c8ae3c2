/* A cohort's points on the grid, in a tree of bounding boxes with LANES children at each level:
 * a part holds LANES shards, a shard LANES blocks, and a block LANES points. It never changes once built.
 */
#ifndef SOLVE_OBJECTIVE_CLOUD_H
#define SOLVE_OBJECTIVE_CLOUD_H

#include "solve/objective/kernels.h"
#include "solve/objective/objective.h"

enum {
    SHARD_POINTS = LANES * LANES,
    CACHE_LINE = 64,
};

struct cloud {
    struct grid grid;
    uint32_t count;
    size_t blocks, shards, parts;
    uint32_t *order;      /* each point's place in the cohort */
    int32_t *memory;      /* holds the points */
    int32_t *points;      /* the last block is filled up with copies of the last point */
    int32_t *block_boxes; /* a block of boxes for each shard */
    int32_t *shard_boxes; /* and for each part */
};

/* Release it also after a failure. */
MUST_CHECK bool cloud_init(struct cloud *cloud, const struct objective_source *source);
void cloud_release(struct cloud *cloud);

static inline int32_t *cloud_points(const struct cloud *cloud, size_t block)
{
    return cloud->points + block * cloud->grid.dimensions * LANES;
}

/* The block of boxes for a shard in `block_boxes`, or for a part in `shard_boxes`. */
static inline int32_t *cloud_boxes(const struct cloud *cloud, int32_t *boxes, size_t parent)
{
    return boxes + parent * cloud->grid.dimensions * 2 * LANES;
}

#endif
