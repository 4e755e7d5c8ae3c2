#include "ingest/network/extract.h"

#include "base/memory.h"
#include "ingest/format/format.h"
#include "networks/islands.h"
#include "text/id.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    EXTRACT_MOST_NODES = 60000000 /* with those of buildings and all else */
};

struct extract_node {
    int64_t id;
    int32_t steps[2];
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
    struct stored_network *network = extract->network;
    uint32_t first = (uint32_t)extract->way_start, count = (uint32_t)extract->ref_count - first;
    AUTO(buffer_release) struct buffer scratch = {0};
    struct passage passage;
    struct span name;
    extract->has_ways = true;
    if (count < 2 || !way_passage(extract->tags, network->travel, &passage))
        count = 0;
    else if (names_add(&network->names, span_of("")) == NO_NAME ||
             !id_normalise(plan_span(extract->tags, "name"), &scratch, &name) ||
             (passage.street.name = names_add(&network->names, name)) == NO_NAME ||
             !RESERVE(extract->segments, extract->segment_capacity, extract->ref_count) ||
             !RESERVE(network->streets, extract->street_capacity, extract->ref_count))
        return fail_memory(fault);
    for (uint32_t step = 1; step < count; step++) {
        uint32_t to = first + (passage.backwards ? count - 1 - step : step);
        network->streets[extract->segment_count] = passage.street;
        extract->segments[extract->segment_count++] =
            (struct segment){passage.backwards ? to + 1 : to - 1, to, passage.per_metre, passage.one_way};
    }
    extract->way_start = extract->ref_count = first + count;
    json_object_clear(extract->tags);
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

static void join_nodes(struct extract *extract)
{
    struct stored_network *network = extract->network;
    struct network *graph = &network->graph;
    for (size_t at = 0; at < extract->segment_count; at++) {
        struct segment segment = extract->segments[at];
        uint32_t from = (uint32_t)extract->refs[segment.from], to = (uint32_t)extract->refs[segment.to];
        if (from == NO_NAME || to == NO_NAME || from == to)
            continue;
        double metres = metres_between(node_place(graph, from), node_place(graph, to));
        network->streets[graph->segment_count] = network->streets[at];
        extract->segments[graph->segment_count++] =
            (struct segment){from, to, (float)(metres * segment.cost), segment.one_way};
    }
    graph->segments = extract->segments;
    extract->segments = NULL;
}

static bool extract_finish(struct extract *extract, struct fault *fault)
{
    struct stored_network *network = extract->network;
    const char *travel = TRAVEL_NAMES[network->travel];
    if (!extract->segment_count)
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
    join_nodes(extract);
    if (!islands_drop(network))
        return fail_memory(fault);
    return network->graph.segment_count ||
           fail(fault, ERROR_BAD_FILE, "The extract has no streets on which one can %s there and back.",
                travel);
}

static bool starts_as_pbf(struct span bytes)
{
    return bytes.length > 4 && !*bytes.bytes && span_starts_with(span_after(bytes, 4), "\n\tOSMHeader");
}

bool starts_as_osm(struct span bytes)
{
    return starts_as_pbf(bytes) ||
           (span_starts_with(text_trim(bytes), "<") && memmem(bytes.bytes, bytes.length, "<osm", 4));
}

bool read_osm(struct reading *reading, struct source *source, struct span start, struct fault *fault)
{
    if (!starts_as_osm(start))
        return fail(fault, ERROR_BAD_FILE,
                    "?travel= is for an OpenStreetMap extract, .osm.pbf or .osm, and %s.",
                    !start.length ? "the file is empty"
                    : span_starts_with(start, "BZh") || span_starts_with(start, "PK\3\4")
                        ? "this is an archive: unpack it first"
                        : "this is neither");
    if (!given(reading, "travel")) {
        OFFER(reading, "people walk, and distances are in metres", "travel", "walk");
        OFFER(reading, "people drive, and times are in minutes", "travel", "drive");
        return fail(fault, ERROR_BAD_FILE, "This is an OpenStreetMap extract. How do people travel on it?");
    }
    if (given(reading, "unit"))
        return fail(fault, ERROR_INVALID,
                    "?unit= is for a table. A walk is in metres, and a drive in minutes.");
    json_auto_t *tags = json_object();
    struct extract extract = {reading->options.network, .tags = tags};
    extract.network->travel = given_as(reading, "travel", "walk") ? TRAVEL_WALK : TRAVEL_DRIVE;
    bool done = (tags || fail_memory(fault)) &&
                (starts_as_pbf(start) ? extract_read_pbf(&extract, reading, source, fault)
                                      : xml_read(source, NULL, extract_take_xml, &extract, fault)) &&
                extract_finish(&extract, fault);
    free(extract.nodes);
    free(extract.segments);
    free(extract.refs);
    return done;
}
