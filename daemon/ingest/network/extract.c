#include "ingest/network/extract.h"

#include "base/memory.h"
#include "networks/islands.h"
#include "text/id.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct extract_node {
    int64_t id;
    int32_t steps[2];
};

struct extract_way {
    size_t end; /* in `refs` */
    struct passage passage;
};

static bool refuse_size(const char *what, int most, struct fault *fault)
{
    return fail(fault, ERROR_TOO_LARGE,
                "The extract has more than %d million %s. Cut it to your area, and keep only its streets: "
                "osmium extract --bbox, and then osmium tags-filter FILE w/highway.",
                most / 1000000, what);
}

bool extract_node(struct extract *extract, int64_t id, double lat, double lon, struct fault *fault)
{
    if (!(fabs(lat) <= 90 && fabs(lon) <= 180))
        return fail(fault, ERROR_BAD_FILE, "The node %" PRId64 " has no latitude and longitude on Earth.",
                    id);
    if (extract->node_count == EXTRACT_MOST_NODES)
        return refuse_size("nodes", EXTRACT_MOST_NODES, fault);
    if (!RESERVE(extract->nodes, extract->node_capacity, extract->node_count + 1))
        return fail_memory(fault);
    extract->is_unsorted |= extract->node_count && id < extract->nodes[extract->node_count - 1].id;
    extract->nodes[extract->node_count++] = (struct extract_node){
        id, {(int32_t)lround(lat * STEPS_PER_DEGREE), (int32_t)lround(lon * STEPS_PER_DEGREE)}};
    return true;
}

bool extract_ref(struct extract *extract, int64_t id, struct fault *fault)
{
    if (extract->ref_count == NETWORK_MOST_SEGMENTS)
        return refuse_size("segments of street", NETWORK_MOST_SEGMENTS, fault);
    if (!RESERVE(extract->refs, extract->ref_capacity, extract->ref_count + 1))
        return fail_memory(fault);
    extract->refs[extract->ref_count++] = id;
    return true;
}

bool extract_end_way(struct extract *extract, struct fault *fault)
{
    struct names *names = &extract->network->names;
    size_t start = extract->way_count ? extract->ways[extract->way_count - 1].end : 0;
    struct passage passage;
    struct span name;
    extract->has_ways = true;
    if (extract->ref_count < start + 2 || !way_passage(&extract->tags, extract->network->travel, &passage)) {
        extract->ref_count = start;
    } else {
        if (names_add(names, span_of("")) == NO_NAME ||
            !id_normalise(span_of(extract->tags.of[TAG_NAME]), &extract->scratch, &name) ||
            (passage.street.name = names_add(names, name)) == NO_NAME ||
            !RESERVE(extract->ways, extract->way_capacity, extract->way_count + 1))
            return fail_memory(fault);
        extract->ways[extract->way_count++] = (struct extract_way){extract->ref_count, passage};
    }
    for (size_t tag = 0; tag < TAG_COUNT; tag++)
        *extract->tags.of[tag] = '\0';
    return true;
}

static int by_id(const void *one, const void *other)
{
    int64_t first = ((const struct extract_node *)one)->id, second = ((const struct extract_node *)other)->id;
    return (first > second) - (first < second);
}

/* Replaces each id in `refs` by a number in the network, in the order of first use, or by NO_NAME. */
static bool number_nodes(struct extract *extract, struct fault *fault)
{
    struct network *graph = &extract->network->graph;
    AUTO_FREE uint32_t *numbers = NEW_ARRAY(uint32_t, extract->node_count); /* + 1 */
    double *coordinates = NEW_ARRAY(double, 2 * extract->ref_count);
    graph->coordinates = coordinates;
    if (!numbers || !coordinates)
        return fail_memory(fault);
    if (extract->is_unsorted)
        qsort(extract->nodes, extract->node_count, sizeof *extract->nodes, by_id);
    for (size_t at = 0; at < extract->ref_count; at++) {
        const struct extract_node *node = bsearch(&(struct extract_node){.id = extract->refs[at]},
                                                  extract->nodes, extract->node_count, sizeof *node, by_id);
        if (node && !numbers[node - extract->nodes]) {
            for (size_t axis = 0; axis < 2; axis++)
                coordinates[2 * (size_t)graph->nodes + axis] = node->steps[axis] / STEPS_PER_DEGREE;
            numbers[node - extract->nodes] = ++graph->nodes;
        }
        extract->refs[at] = node ? numbers[node - extract->nodes] - 1 : NO_NAME;
    }
    free(extract->nodes);
    extract->nodes = NULL;
    return graph->nodes <= NETWORK_MOST_NODES || refuse_size("nodes on streets", NETWORK_MOST_NODES, fault);
}

static bool join_nodes(struct extract *extract)
{
    struct stored_network *network = extract->network;
    struct network *graph = &network->graph;
    struct segment *segments = NEW_ARRAY(struct segment, extract->ref_count);
    graph->segments = segments;
    network->streets = NEW_ARRAY(struct street, extract->ref_count);
    if (!segments || !network->streets)
        return false;
    for (size_t way = 0, start = 0; way < extract->way_count; start = extract->ways[way++].end) {
        struct passage passage = extract->ways[way].passage;
        size_t end = extract->ways[way].end;
        for (size_t step = 1; step < end - start; step++) {
            uint32_t from = (uint32_t)extract->refs[passage.backwards ? end - step : start + step - 1];
            uint32_t to = (uint32_t)extract->refs[passage.backwards ? end - step - 1 : start + step];
            if (from == NO_NAME || to == NO_NAME || from == to)
                continue;
            double metres = metres_between(node_place(graph, from), node_place(graph, to));
            network->streets[graph->segment_count] = passage.street;
            segments[graph->segment_count++] =
                (struct segment){from, to, (float)(metres * passage.per_metre), passage.one_way};
        }
    }
    return true;
}

bool extract_finish(struct extract *extract, struct fault *fault)
{
    struct stored_network *network = extract->network;
    const char *travel = TRAVEL_NAMES[network->travel];
    if (!extract->way_count)
        return fail(fault, ERROR_BAD_FILE, "The extract has no streets to %s on: %s.", travel,
                    extract->has_ways ? "none of its ways is a highway that is open for that"
                                      : "it has no ways at all, so it may be cut short");
    if (extract->node_count && !number_nodes(extract, fault))
        return false;
    if (!network->graph.nodes)
        return fail(
            fault, ERROR_BAD_FILE,
            "The extract has streets, but not their nodes. Export it again with them: in Overpass, end "
            "the query with \"out geom;\".");
    snprintf(network->unit, sizeof network->unit, "%s",
             network->travel == TRAVEL_DRIVE ? "minutes" : "metres");
    if (!join_nodes(extract) || !islands_drop(network))
        return fail_memory(fault);
    return network->graph.segment_count ||
           fail(fault, ERROR_BAD_FILE, "The extract has no streets on which one can %s there and back.",
                travel);
}

void extract_release(struct extract *extract)
{
    free(extract->nodes);
    free(extract->ways);
    free(extract->refs);
    buffer_release(&extract->scratch);
}
