/* `facility` and `radius`: a point is worth what the nearest chosen site is worth to it.
 *
 * Each block and shard has a floor, a worth up to which none of its points gains anything. A scan or a move
 * visits only the boxes in which the site could be worth more than that.
 */
#include "base/memory.h"
#include "solve/objective/cloud.h"
#include "solve/objective/family.h"
#include "solve/objective/layers.h"
#include "solve/objective/memo.h"
#include "solve/objective/metric.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The floor of a lane that holds no block or shard. */
#define UNREACHABLE (GAIN_ONE + 1)

enum {
    TOGETHER = 8
};

struct places {
    struct objective objective;
    struct cloud cloud;
    const struct kernels *kernels;
    const struct solution *solution;
    struct team *team;

    int32_t *block_floors; /* LANES for each shard */
    int32_t *shard_floors; /* LANES for each part */
    int32_t *have;         /* the unit step: each point's best worth */
    struct memo *memo;     /* the unit step, or NULL */
    struct layers *layers; /* other step sizes: one for each block */

    /* Masks of where the last drop left some point worse off. */
    uint32_t *bereft_blocks; /* for each bereft shard */
    uint32_t *bereft_shards; /* for each part */
};

struct move {
    struct places *places;
    uint32_t item;
    double before;
};

static const int32_t NOTHING[LANES] = {0};

static bool is_whole(const struct places *places)
{
    return places->solution->step_size.rounds == 1;
}

static const int32_t *site_of(const struct places *places, uint32_t item)
{
    return places->cloud.grid.sites + (size_t)item * places->cloud.grid.dimensions;
}

static uint32_t shards_above(const struct places *places, size_t part, const int32_t *floors, uint32_t item)
{
    const struct cloud *cloud = &places->cloud;
    return places->kernels->boxes_above(&cloud->grid, cloud_boxes(cloud, cloud->shard_boxes, part), floors,
                                        site_of(places, item));
}

static uint32_t blocks_above(const struct places *places, size_t shard, const int32_t *floors, uint32_t item)
{
    const struct cloud *cloud = &places->cloud;
    return places->kernels->boxes_above(&cloud->grid, cloud_boxes(cloud, cloud->block_boxes, shard), floors,
                                        site_of(places, item));
}

/* Removes the lowest bit of a mask that is not 0, and returns its place. */
static size_t take_lane(uint32_t *mask)
{
    size_t lane = (size_t)__builtin_ctz(*mask);
    *mask &= *mask - 1;
    return lane;
}

static int32_t lowest(const int32_t *lanes)
{
    int32_t low = lanes[0];
    for (size_t lane = 0; lane < LANES; lane++)
        low = lanes[lane] < low ? lanes[lane] : low;
    return low;
}

static void run_gains(const struct places *places, size_t block, size_t blocks, uint32_t item,
                      int32_t *values)
{
    const struct cloud *cloud = &places->cloud;
    if (is_whole(places)) {
        places->kernels->gains(&cloud->grid, cloud_points(cloud, block), places->have + block * LANES, blocks,
                               site_of(places, item), values);
        return;
    }
    double level = places->solution->level[item];
    float share = (float)share_of_rise(level, level_after_step(places->solution->step_size, level));
    for (size_t end = block + blocks; block < end; block++, values += LANES)
        places->kernels->expected_gains(&cloud->grid, cloud_points(cloud, block), places->layers[block].list,
                                        places->layers[block].count, site_of(places, item), share, values);
}

static uint32_t points_in(const struct places *places, size_t shard)
{
    size_t left = places->cloud.count - shard * SHARD_POINTS;
    return left < SHARD_POINTS ? (uint32_t)left : SHARD_POINTS;
}

static void scan_shard(const struct places *places, size_t shard, uint32_t item, size_t slot,
                       struct gains_sink sink)
{
    size_t first = shard * SHARD_POINTS, points = points_in(places, shard);
    int32_t values[SHARD_POINTS];
    for (uint64_t live = blocks_above(places, shard, places->block_floors + shard * LANES, item); live;) {
        size_t start = (size_t)__builtin_ctzll(live), blocks = (size_t)__builtin_ctzll(~(live >> start));
        live &= UINT64_MAX << (start + blocks);
        size_t from = start * LANES,
               to = (start + blocks) * LANES < points ? (start + blocks) * LANES : points;
        run_gains(places, shard * LANES + start, blocks, item, values + from);
        sink.take(sink.context, &(struct gains){slot, NULL, (uint32_t)(first + from), (uint32_t)(to - from),
                                                values + from});
    }
}

/* Block by block, so that a block of long vectors is read from the slower caches once for all these items. */
static void scan_together(const struct places *places, size_t shard, struct item_list items,
                          const size_t *slots, size_t count, struct gains_sink sink)
{
    uint32_t first = (uint32_t)(shard * SHARD_POINTS), points = points_in(places, shard), live[TOGETHER];
    int32_t values[TOGETHER][SHARD_POINTS];
    for (size_t at = 0; at < count; at++)
        live[at] = blocks_above(places, shard, places->block_floors + shard * LANES, items.items[slots[at]]);
    for (size_t block = 0; block * LANES < points; block++) {
        for (size_t at = 0; at < count; at++) {
            if (live[at] >> block & 1)
                run_gains(places, shard * LANES + block, 1, items.items[slots[at]],
                          values[at] + block * LANES);
            else
                memcpy(values[at] + block * LANES, NOTHING, sizeof NOTHING);
        }
    }
    for (size_t at = 0; at < count; at++) {
        sink.take(sink.context, &(struct gains){slots[at], NULL, first, points, values[at]});
        memo_offer(places->memo, shard, items.items[slots[at]], values[at], places->have + first, points);
    }
}

static void scan_with_memo(const struct places *places, size_t shard, struct item_list items, uint64_t slots,
                           struct gains_sink sink)
{
    size_t unlisted[SCAN_ITEMS], count = 0;
    for (uint64_t left = slots; left; left &= left - 1)
        memo_prefetch(places->memo, shard, items.items[__builtin_ctzll(left)]);
    for (; slots; slots &= slots - 1) {
        size_t slot = (size_t)__builtin_ctzll(slots);
        if (!memo_recall(places->memo, shard, items.items[slot], places->have + shard * SHARD_POINTS, slot,
                         sink))
            unlisted[count++] = slot;
    }
    for (size_t done = 0; done < count; done += TOGETHER)
        scan_together(places, shard, items, unlisted + done,
                      count - done < TOGETHER ? count - done : TOGETHER, sink);
}

/* Shard by shard, so that a shard's points stay in the cache for all the items. */
static bool scan(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink)
{
    const struct places *places = (const struct places *)self;
    const int32_t *floors = places->shard_floors + (size_t)part * LANES;
    uint64_t slots_of_shard[LANES] = {0};
    for (size_t slot = 0; slot < items.count; slot++)
        for (uint32_t live = shards_above(places, part, floors, items.items[slot]); live;)
            slots_of_shard[take_lane(&live)] |= UINT64_C(1) << slot;
    for (size_t lane = 0; lane < LANES; lane++) {
        size_t shard = (size_t)part * LANES + lane;
        if (places->memo && is_whole(places)) {
            scan_with_memo(places, shard, items, slots_of_shard[lane], sink);
            continue;
        }
        for (uint64_t slots = slots_of_shard[lane]; slots; slots &= slots - 1) {
            size_t slot = (size_t)__builtin_ctzll(slots);
            scan_shard(places, shard, items.items[slot], slot, sink);
        }
    }
    return true;
}

static bool raise_block(struct places *places, size_t block, uint32_t item, double before)
{
    const struct cloud *cloud = &places->cloud;
    int32_t worths[LANES];
    places->kernels->gains(&cloud->grid, cloud_points(cloud, block), NOTHING, 1, site_of(places, item),
                           worths);
    if (!is_whole(places)) {
        double share = share_of_rise(before, places->solution->level[item]);
        if (!layers_raise(&places->layers[block], places->kernels, item, worths, share))
            return false;
        places->block_floors[block] = layers_floor(&places->layers[block]);
        return true;
    }
    int32_t *have = places->have + block * LANES;
    for (size_t lane = 0; lane < LANES; lane++)
        have[lane] = worths[lane] > have[lane] ? worths[lane] : have[lane];
    places->block_floors[block] = lowest(have);
    return true;
}

static bool raise_blocks(struct places *places, size_t shard, uint32_t among, uint32_t item, double before)
{
    for (uint32_t live = among & blocks_above(places, shard, places->block_floors + shard * LANES, item);
         live;)
        if (!raise_block(places, shard * LANES + take_lane(&live), item, before))
            return false;
    return true;
}

/* A dropped item may have been a point's best wherever it is worth something and reaches the floor. */
static const int32_t *just_below(const int32_t *floors, int32_t *lowered)
{
    for (size_t lane = 0; lane < LANES; lane++)
        lowered[lane] = floors[lane] - (floors[lane] > 0);
    return lowered;
}

static bool rebuild_blocks(struct places *places, size_t shard, uint32_t dropped)
{
    int32_t lowered[LANES], had[LANES][LANES], *have = places->have + shard * SHARD_POINTS;
    uint32_t touched =
        blocks_above(places, shard, just_below(places->block_floors + shard * LANES, lowered), dropped);
    for (uint32_t left = touched; left;) {
        size_t lane = take_lane(&left);
        memcpy(had[lane], have + lane * LANES, sizeof NOTHING);
        memset(have + lane * LANES, 0, sizeof NOTHING);
        places->block_floors[shard * LANES + lane] = 0;
    }
    for (uint32_t at = 0; touched && at < places->solution->support_count; at++)
        if (!raise_blocks(places, shard, touched, places->solution->support[at], 0))
            return false;
    uint32_t bereft = 0;
    for (uint32_t left = touched; left;) {
        size_t lane = take_lane(&left);
        bereft |= (uint32_t)(memcmp(had[lane], have + lane * LANES, sizeof NOTHING) != 0) << lane;
    }
    if (bereft)
        memo_forget(places->memo, shard);
    places->bereft_blocks[shard] = bereft;
    places->bereft_shards[shard / LANES] |= (uint32_t)(bereft != 0) << shard % LANES;
    return true;
}

static bool move_part(void *context, size_t part)
{
    const struct move *move = context;
    struct places *places = move->places;
    bool dropped = places->solution->level[move->item] < move->before;
    int32_t lowered[LANES];
    const int32_t *floors = places->shard_floors + part * LANES;
    places->bereft_shards[part] = 0;
    for (uint32_t live =
             shards_above(places, part, dropped ? just_below(floors, lowered) : floors, move->item);
         live;) {
        size_t shard = part * LANES + take_lane(&live);
        if (!(dropped ? rebuild_blocks(places, shard, move->item)
                      : raise_blocks(places, shard, UINT32_MAX, move->item, move->before)))
            return false;
        memo_tidy(places->memo, shard);
        places->shard_floors[shard] = lowest(places->block_floors + shard * LANES);
    }
    return true;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    struct places *places = (struct places *)self;
    return team_run(places->team, places->cloud.parts, move_part, &(struct move){places, item, before});
}

static bool regains(const struct objective *self, uint32_t item)
{
    const struct places *places = (const struct places *)self;
    for (size_t part = 0; part < places->cloud.parts; part++) {
        uint32_t live = places->bereft_shards[part];
        if (live)
            live &= shards_above(places, part, places->shard_floors + part * LANES, item);
        while (live) {
            size_t shard = part * LANES + take_lane(&live);
            if (places->bereft_blocks[shard] &
                blocks_above(places, shard, places->block_floors + shard * LANES, item))
                return true;
        }
    }
    return false;
}

static void clear_floors(int32_t *floors, size_t parents, size_t used)
{
    for (size_t at = 0; at < parents * LANES; at++)
        floors[at] = at < used ? 0 : UNREACHABLE;
}

static bool cleared(struct objective *self)
{
    struct places *places = (struct places *)self;
    const struct cloud *cloud = &places->cloud;
    clear_floors(places->block_floors, cloud->shards, cloud->blocks);
    clear_floors(places->shard_floors, cloud->parts, cloud->shards);
    if (is_whole(places)) {
        for (size_t shard = 0; shard < cloud->shards; shard++)
            memo_forget(places->memo, shard);
        memset(places->have, 0, cloud->blocks * sizeof NOTHING);
        return true;
    }
    if (!places->layers)
        places->layers = NEW_ARRAY(struct layers, cloud->blocks);
    for (size_t block = 0; block < cloud->blocks; block++)
        if (!places->layers || !layers_clear(&places->layers[block]))
            return false;
    return true;
}

static void release(struct objective *self)
{
    struct places *places = (struct places *)self;
    for (size_t block = 0; places->layers && block < places->cloud.blocks; block++)
        free(places->layers[block].list);
    free(places->layers);
    memo_free(places->memo);
    free(places->have);
    free(places->bereft_blocks);
    free(places->bereft_shards);
    free(places->block_floors);
    free(places->shard_floors);
    cloud_release(&places->cloud);
}

static bool build(struct places *places, const struct objective_source *source)
{
    const struct cloud *cloud = &places->cloud;
    if (!cloud_init(&places->cloud, source))
        return false;
    places->objective.parts = (uint32_t)cloud->parts;
    places->objective.order = cloud->order;
    places->memo = memo_new(cloud, source->spec->items);
    places->have = array_new(cloud->blocks, sizeof NOTHING);
    places->block_floors = array_new(cloud->shards, sizeof NOTHING);
    places->shard_floors = array_new(cloud->parts, sizeof NOTHING);
    places->bereft_blocks = NEW_ARRAY(uint32_t, cloud->shards);
    places->bereft_shards = NEW_ARRAY(uint32_t, cloud->parts);
    return places->bereft_blocks && places->bereft_shards && places->have && places->block_floors &&
           places->shard_floors && cleared(&places->objective);
}

static struct objective *open_places(const struct family *family, const struct objective_source *source)
{
    (void)family;
    struct places *places = NEW(struct places);
    if (!places)
        return NULL;
    *places = (struct places){{scan, moved, cleared, release, regains, .parts = 0},
                              .kernels = fastest_kernels(),
                              .solution = source->solution,
                              .team = source->team};
    if (build(places, source))
        return &places->objective;
    objective_free(&places->objective);
    return NULL;
}

static bool place_values(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                         struct item_list set, const atomic_bool *stop, double *values)
{
    (void)family;
    size_t dimensions = metric_dimensions(spec);
    AUTO_FREE double *items = metric_embed_items(spec);
    if (!items)
        return false;
    for (uint32_t at = 0; at < rows.count && !*stop; at++) {
        double point[LIMIT_EMBEDDED];
        metric_embed(spec, rows.agents->coordinates + (size_t)cohort_member(rows, at) * spec->dimensions,
                     point);
        double least = INFINITY;
        for (size_t member = 0; member < set.count; member++) {
            double measure = metric_measure(spec, point, items + set.items[member] * dimensions);
            least = measure < least ? measure : least;
        }
        values[at] = set.count ? metric_worth(spec, metric_distance(spec, least)) : 0;
    }
    return !*stop;
}

/* In a few dimensions, a site visits only the rows that are nearer to it than to those already chosen. */
static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    double dimensions = metric_dimensions(spec);
    double visited = shape.is_typical && dimensions <= 3 ? fmin(1, 3 / shape.rank) : 1;
    double layers = fmin(shape.layers, shape.is_typical ? 6 : LANES);
    return spec->items * visited * (0.06 * dimensions + 0.04 * layers);
}

const struct family PLACES_FAMILY = {
    open_places,
    place_values,
    row_time,
    .kinds = 1U << KIND_POINTS,
    .monotone = true,
    .diminishes_whole = true,
    .diminishes_fractional = true,
};
