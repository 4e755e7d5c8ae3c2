/* Gathers the nodes and ways of an OpenStreetMap extract, in any order, and makes a network of its streets. A
 * way is broken where the extract lacks one of its nodes, as it does at its edge. */
#ifndef INGEST_NETWORK_EXTRACT_H
#define INGEST_NETWORK_EXTRACT_H

#include "ingest/network/ways.h"

enum {
    EXTRACT_MOST_NODES = 60000000 /* with those of buildings and all else */
};

/* Zeroed, but for `network`, which is zeroed but for its travel. */
struct extract {
    struct stored_network *network;

    struct extract_node *nodes;
    size_t node_count, node_capacity;
    struct extract_way *ways; /* those that are streets */
    size_t way_count, way_capacity;
    int64_t *refs; /* the ids of their nodes, and then of the way in hand */
    size_t ref_count, ref_capacity;
    struct tags tags; /* of the way in hand */
    bool is_unsorted, has_ways;
    struct buffer scratch;
};

MUST_CHECK bool extract_node(struct extract *extract, int64_t id, double lat, double lon,
                             struct fault *fault);

/* A way is its nodes and its `tags`, and then its end. */
MUST_CHECK bool extract_ref(struct extract *extract, int64_t id, struct fault *fault);
MUST_CHECK bool extract_end_way(struct extract *extract, struct fault *fault);

MUST_CHECK bool extract_finish(struct extract *extract, struct fault *fault);
void extract_release(struct extract *extract);

#endif
