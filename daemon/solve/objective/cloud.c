#include "solve/objective/cloud.h"

#include "base/memory.h"
#include "solve/objective/curve.h"
#include "solve/objective/metric.h"

#include <stdlib.h>

struct building {
    struct cloud *cloud;
    const struct objective_source *source;
};

/* Sets one lane of a block of boxes, along one axis, to enclose `count` intervals. */
static void enclose(int32_t *box, const int32_t *lows, const int32_t *highs, size_t count)
{
    int32_t low = lows[0], high = highs[0];
    for (size_t at = 1; at < count; at++) {
        low = lows[at] < low ? lows[at] : low;
        high = highs[at] > high ? highs[at] : high;
    }
    box[0] = low;
    box[LANES] = high;
}

static void build_block(const struct building *building, size_t block)
{
    const struct cloud *cloud = building->cloud;
    const struct objective_spec *spec = building->source->spec;
    struct cohort rows = building->source->cohort;
    const double *coordinates[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        size_t at = block * LANES + lane < cloud->count ? block * LANES + lane : cloud->count - 1;
        coordinates[lane] =
            rows.agents->coordinates + (size_t)cohort_member(rows, cloud->order[at]) * spec->dimensions;
        __builtin_prefetch(coordinates[lane]);
    }
    int32_t *points = cloud_points(cloud, block);
    for (size_t lane = 0; lane < LANES; lane++) {
        double embedded[LIMIT_EMBEDDED];
        metric_embed(spec, coordinates[lane], embedded);
        grid_place(&cloud->grid, embedded, points + lane, LANES);
    }
    int32_t *box = cloud_boxes(cloud, cloud->block_boxes, block / LANES) + block % LANES;
    for (size_t axis = 0; axis < cloud->grid.dimensions; axis++)
        enclose(box + axis * 2 * LANES, points + axis * LANES, points + axis * LANES, LANES);
}

static bool build_shard(void *context, size_t shard)
{
    const struct building *building = context;
    const struct cloud *cloud = building->cloud;
    size_t left = cloud->blocks - shard * LANES, blocks = left < LANES ? left : LANES;
    for (size_t block = 0; block < blocks; block++)
        build_block(building, shard * LANES + block);
    const int32_t *inner = cloud_boxes(cloud, cloud->block_boxes, shard);
    int32_t *box = cloud_boxes(cloud, cloud->shard_boxes, shard / LANES) + shard % LANES;
    for (size_t axis = 0; axis < cloud->grid.dimensions; axis++)
        enclose(box + axis * 2 * LANES, inner + axis * 2 * LANES, inner + (axis * 2 + 1) * LANES, blocks);
    return true;
}

static size_t parents_of(size_t count)
{
    return (count + LANES - 1) / LANES;
}

bool cloud_init(struct cloud *cloud, const struct objective_source *source)
{
    *cloud = (struct cloud){.count = source->cohort.count, .blocks = parents_of(source->cohort.count)};
    cloud->shards = parents_of(cloud->blocks);
    cloud->parts = parents_of(cloud->shards);
    cloud->order = curve_order(source->spec, source->cohort);
    if (!cloud->order || !grid_init(&cloud->grid, source->spec))
        return false;
    size_t block_size = sizeof(int32_t) * LANES * cloud->grid.dimensions;
    /* A load that straddles two cache lines takes twice as long, so a spare block leaves room to align. */
    cloud->memory = array_new(cloud->blocks + 1, block_size);
    if (!cloud->memory)
        return false;
    cloud->points = cloud->memory + -(uintptr_t)cloud->memory % CACHE_LINE / sizeof(int32_t);
    cloud->block_boxes = array_new(cloud->shards, 2 * block_size);
    cloud->shard_boxes = array_new(cloud->parts, 2 * block_size);
    return cloud->block_boxes && cloud->shard_boxes &&
           team_run(source->team, cloud->shards, build_shard, &(struct building){cloud, source});
}

void cloud_release(struct cloud *cloud)
{
    grid_release(&cloud->grid);
    free(cloud->order);
    free(cloud->memory);
    free(cloud->block_boxes);
    free(cloud->shard_boxes);
}
