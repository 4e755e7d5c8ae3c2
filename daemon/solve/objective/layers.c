#include "solve/objective/layers.h"

#include "base/memory.h"
#include "solve/agents.h"

#include <math.h>
#include <string.h>

bool layers_clear(struct layers *layers)
{
    if (!RESERVE(layers->list, layers->capacity, 1))
        return false;
    layers->count = 1;
    layers->list[0] = (struct layer){.item = NO_ITEM};
    for (size_t lane = 0; lane < LANES; lane++)
        layers->list[0].chance[lane] = LAYER_ONE;
    return true;
}

static void drop_empty(struct layers *layers)
{
    size_t kept = 0;
    for (size_t at = 0; at < layers->count; at++) {
        uint16_t any = 0;
        for (size_t lane = 0; lane < LANES; lane++)
            any |= layers->list[at].chance[lane];
        if (any && kept++ < at)
            layers->list[kept - 1] = layers->list[at];
    }
    layers->count = kept;
}

/* Layers are shared by item, never by equal worths: that would tie a point's rounding to the rest of its
 * block. */
static struct layer *layer_of(struct layers *layers, uint32_t item, const int32_t *worths)
{
    for (size_t at = 0; at < layers->count; at++)
        if (layers->list[at].item == item)
            return &layers->list[at];
    if (!RESERVE(layers->list, layers->capacity, layers->count + 1))
        return NULL;
    struct layer added = {.item = item, .least = LAYER_ONE};
    for (size_t lane = 0; lane < LANES; lane++) {
        added.worth[lane] = (uint16_t)(worths[lane] >> LAYER_SHIFT);
        added.least = added.worth[lane] < added.least ? added.worth[lane] : added.least;
    }
    size_t at = layers->count++;
    for (; at > 0 && layers->list[at - 1].least > added.least; at--)
        layers->list[at] = layers->list[at - 1];
    layers->list[at] = added;
    return &layers->list[at];
}

bool layers_raise(struct layers *layers, const struct kernels *kernels, uint32_t item, const int32_t *worths,
                  double share)
{
    struct layer *target = layer_of(layers, item, worths);
    if (!target)
        return false;
    kernels->promote(layers->list, layers->count, target, (uint16_t)lrint((1 - share) * LAYER_ONE));
    drop_empty(layers);
    return true;
}

int32_t layers_gain(const struct layers *layers, size_t lane, int32_t worth, double share)
{
    int32_t coarse = worth >> LAYER_SHIFT, excess = 0;
    for (size_t at = 0; at < layers->count && layers->list[at].least < coarse; at++)
        if (layers->list[at].worth[lane] < coarse)
            excess += (coarse - layers->list[at].worth[lane]) * layers->list[at].chance[lane];
    return (int32_t)(share * excess * (1 << LAYER_SHIFT) / LAYER_ONE);
}

int32_t layers_floor(const struct layers *layers)
{
    uint16_t lowest[LANES];
    memset(lowest, 0xFF, sizeof lowest);
    for (const struct layer *layer = layers->list; layer < layers->list + layers->count; layer++) {
        for (size_t lane = 0; lane < LANES; lane++) {
            uint16_t worth = (uint16_t)(layer->worth[lane] | -(layer->chance[lane] == 0));
            lowest[lane] = worth < lowest[lane] ? worth : lowest[lane];
        }
    }
    int32_t floor = LAYER_ONE;
    for (size_t lane = 0; lane < LANES; lane++)
        floor = lowest[lane] < floor ? lowest[lane] : floor;
    return floor << LAYER_SHIFT;
}
