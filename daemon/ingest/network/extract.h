/* Gathers the nodes and ways of an OpenStreetMap extract, in any order, and makes a network of its streets. A
 * way is broken where the extract lacks one of its nodes, as it does at its edge. */
#ifndef INGEST_NETWORK_EXTRACT_H
#define INGEST_NETWORK_EXTRACT_H

#include "ingest/text/xml.h"
#include "networks/stored.h"

#define HISTORY_REFUSAL "This is a history of changes, and not a map. Make one of it with osmium time-filter."

struct passage {
    struct street street; /* but for its name */
    float per_metre;      /* its cost */
    bool one_way, backwards;
};

/* Keeps a tag if it matters, and is one short line of UTF-8. */
MUST_CHECK bool tags_take(json_t *tags, struct span key, struct span value, struct fault *fault);

/* False if the way is no street, or is closed to this travel. */
bool way_passage(const json_t *tags, enum travel_mode travel, struct passage *passage);

struct extract {
    struct stored_network *network;

    struct extract_node *nodes;
    size_t node_count, node_capacity;
    struct segment *segments; /* until the end, between places in `refs`, and with the cost of a metre */
    size_t segment_count, segment_capacity, street_capacity;
    int64_t *refs; /* the ids of the streets' nodes, and from `way_start` those of the way in hand */
    size_t ref_count, ref_capacity, way_start;
    json_t *tags; /* of the way in hand */
    bool is_unsorted, has_ways, in_way;
};

MUST_CHECK bool extract_node(struct extract *extract, int64_t id, double lat, double lon,
                             struct fault *fault);

/* A way is its nodes and its `tags`, and then its end. */
MUST_CHECK bool extract_ref(struct extract *extract, int64_t id, struct fault *fault);
MUST_CHECK bool extract_end_way(struct extract *extract, struct fault *fault);

/* The two forms of an extract. Each fills it, from a file's bytes or from its tags. */
MUST_CHECK bool extract_read_pbf(struct extract *extract, struct reading *reading, struct source *source,
                                 struct fault *fault);
MUST_CHECK xml_handler extract_take_xml;

#endif
