/* The stored form, which every later release must read, is little-endian words of 4 bytes:
 *
 *   "HPNW", the version, the travel, and the counts of nodes, segments and names
 *   the unit, and then each name: its length, and its bytes, which are not padded
 *   each node's latitude and longitude, signed, in steps of a ten-millionth of a degree
 *   each segment's two ends, its cost as a float, and name << 4 | road << 2 | no_stopping << 1 | one_way
 */
#include "networks/stored.h"

#include "base/memory.h"
#include "items/packing.h"
#include "text/spans.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAGIC = 'H' | 'P' << 8 | 'N' << 16 | 'W' << 24,
    VERSION = 1,
    NODE_BYTES = 8,
    SEGMENT_BYTES = 16,
    WALKED_METRES_A_MINUTE = 80 /* between a place and the street where the car is */
};

const char *const TRAVEL_NAMES[] = {"walk", "drive", "table"};
const char *const ROAD_NAMES[] = {"motorway", "main", "street", "path"};

union word {
    uint32_t bits;
    int32_t steps;
    float cost;
};

void stored_network_free(struct stored_network *network)
{
    if (!network)
        return;
    router_free(network->router);
    free((void *)network->graph.coordinates);
    free((void *)network->graph.segments);
    free(network->streets);
    names_release(&network->names);
    free(network);
}

struct bounds network_bounds(const struct network *graph)
{
    struct bounds bounds = {{90, 180}, {-90, -180}};
    for (size_t at = 0; at < 2 * (size_t)graph->nodes; at++) {
        bounds.low[at % 2] = fmin(bounds.low[at % 2], graph->coordinates[at]);
        bounds.high[at % 2] = fmax(bounds.high[at % 2], graph->coordinates[at]);
    }
    return bounds;
}

void segment_place(const struct network *graph, uint32_t segment, double share, double place[2])
{
    const double *from = node_place(graph, graph->segments[segment].from);
    const double *to = node_place(graph, graph->segments[segment].to);
    for (size_t axis = 0; axis < 2; axis++)
        place[axis] = from[axis] * (1 - share) + to[axis] * share;
}

bool stored_network_pack(const struct stored_network *network, struct buffer *into)
{
    const struct network *graph = &network->graph;
    bool done = put_integer(into, MAGIC) && put_integer(into, VERSION) &&
                put_integer(into, network->travel) && put_integer(into, graph->nodes) &&
                put_integer(into, graph->segment_count) && put_integer(into, network->names.count) &&
                put_text(into, span_of(network->unit));
    for (uint32_t at = 0; done && at < network->names.count; at++)
        done = put_text(into, names_get(&network->names, at));
    for (size_t at = 0; done && at < 2 * (size_t)graph->nodes; at++)
        done = put_integer(into, (uint32_t)lround(graph->coordinates[at] * STEPS_PER_DEGREE));
    for (uint32_t at = 0; done && at < graph->segment_count; at++) {
        struct segment segment = graph->segments[at];
        struct street street = network->streets ? network->streets[at] : (struct street){0};
        done = put_integer(into, segment.from) && put_integer(into, segment.to) &&
               put_integer(into, (union word){.cost = fabsf(segment.cost)}.bits) && /* not -0 */
               put_integer(into, street.name << 4 | (unsigned)street.road << 2 |
                                     (unsigned)street.no_stopping << 1 | segment.one_way);
    }
    return done;
}

static bool take_opening(struct span *from, struct stored_network *network, struct fault *fault)
{
    uint32_t word = 0, travel = 0, names = 0;
    struct span text;
    if (!take_integer(from, MAGIC, MAGIC, &word, fault) ||
        !take_integer(from, VERSION, VERSION, &word, fault) ||
        !take_integer(from, 0, TRAVEL_TABLE, &travel, fault) ||
        !take_integer(from, 1, NETWORK_MOST_NODES, &network->graph.nodes, fault) ||
        !take_integer(from, 1, NETWORK_MOST_SEGMENTS, &network->graph.segment_count, fault) ||
        !take_integer(from, 1, UINT32_MAX, &names, fault) || !take_text(from, 1, &text, fault) ||
        text.length >= sizeof network->unit)
        return refuse_stored(fault);
    memcpy(network->unit, text.bytes, text.length);
    network->travel = travel;
    network->graph.per_metre = travel == TRAVEL_DRIVE ? 1.0 / WALKED_METRES_A_MINUTE : 1;
    network->graph.table_sites = travel == TRAVEL_TABLE ? names : 0;
    for (uint32_t at = 0; at < names; at++) {
        if (!take_text(from, 0, &text, fault) || !check_number(names_add(&network->names, text), at, fault))
            return false;
    }
    return from->length == (size_t)network->graph.nodes * NODE_BYTES +
                               (size_t)network->graph.segment_count * SEGMENT_BYTES ||
           refuse_stored(fault);
}

static bool take_network(struct span bytes, struct stored_network *network, struct fault *fault)
{
    struct network *graph = &network->graph;
    if (!take_opening(&bytes, network, fault))
        return false;
    double *coordinates = NEW_ARRAY(double, 2 * (size_t)graph->nodes);
    struct segment *segments = NEW_ARRAY(struct segment, graph->segment_count);
    graph->coordinates = coordinates;
    graph->segments = segments;
    network->streets = graph->table_sites ? NULL : NEW_ARRAY(struct street, graph->segment_count);
    if (!coordinates || !segments || !(graph->table_sites || network->streets))
        return fail_memory(fault);
    union word word = {0};
    for (size_t at = 0; at < 2 * (size_t)graph->nodes; at++) {
        if (!take_integer(&bytes, 0, UINT32_MAX, &word.bits, fault) ||
            fabs(coordinates[at] = word.steps / STEPS_PER_DEGREE) > (at % 2 ? 180 : 90))
            return refuse_stored(fault);
    }
    for (uint32_t at = 0; at < graph->segment_count; at++) {
        uint32_t label = 0;
        if (!take_integer(&bytes, 0, graph->nodes - 1, &segments[at].from, fault) ||
            !take_integer(&bytes, 0, (graph->table_sites ? graph->table_sites : graph->nodes) - 1,
                          &segments[at].to, fault) ||
            !take_integer(&bytes, 0, (union word){.cost = INFINITY}.bits - 1, &word.bits, fault) ||
            !take_integer(&bytes, 0, (size_t)network->names.count * 16 - 1, &label, fault))
            return refuse_stored(fault);
        segments[at].cost = word.cost;
        segments[at].one_way = label & 1;
        if (network->streets)
            network->streets[at] = (struct street){label >> 4, label >> 2 & 3, label & 2};
    }
    network->router = router_new(graph);
    return network->router || fail_memory(fault);
}

struct stored_network *stored_network_unpack(struct span bytes, struct fault *fault)
{
    struct stored_network *network = NEW(struct stored_network);
    if (network ? take_network(bytes, network, fault) : fail_memory(fault))
        return network;
    stored_network_free(network);
    return NULL;
}
