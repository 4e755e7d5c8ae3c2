#include "solve/sketch/guides.h"

#include "base/memory.h"
#include "solve/survey/region.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 1 << 17
};

static const double SHORTEST_STEP = 25;

static const double *node_at(const struct network *network, size_t node)
{
    return network->coordinates + 2 * node;
}

static double metres_within(const struct region *region, const struct network *network,
                            struct segment segment)
{
    const double *from = node_at(network, segment.from), *to = node_at(network, segment.to);
    return region_holds(region, from) && region_holds(region, to) ? metres_between(from, to) : 0;
}

static uint32_t step_along_streets(const struct sketch_request *request, double *points)
{
    const struct network *network = request->network;
    struct region region = region_of(request->coordinates, request->items, 2, true);
    double total = 0, next = 0;
    for (uint32_t at = 0; at < network->segment_count; at++)
        total += metres_within(&region, network, network->segments[at]);
    uint32_t count = 0;
    for (uint32_t at = 0; at < network->segment_count; at++) {
        struct segment segment = network->segments[at];
        const double *from = node_at(network, segment.from), *to = node_at(network, segment.to);
        double metres = metres_within(&region, network, segment);
        for (; next < metres && count < MOST_STEPS;
             next += fmax(SHORTEST_STEP, total / MOST_STEPS), count++) {
            *points++ = from[0] + (to[0] - from[0]) * next / metres;
            *points++ = remainder(from[1] + remainder(to[1] - from[1], 360) * next / metres, 360);
        }
        next -= metres;
    }
    return count;
}

double *guides_of(const struct sketch_request *request, uint32_t *count)
{
    const struct network *network = request->network;
    size_t sites = request->items, size = 2 * sizeof(double);
    double *points = array_new(sites + (network->table_sites ? network->nodes : MOST_STEPS), size);
    if (!points)
        return NULL;
    memcpy(points, request->coordinates, sites * size);
    if (network->table_sites)
        memcpy(points + 2 * sites, network->coordinates, network->nodes * size);
    *count = request->items +
             (network->table_sites ? network->nodes : step_along_streets(request, points + 2 * sites));
    return points;
}
