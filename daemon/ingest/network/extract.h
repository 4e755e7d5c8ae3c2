/* Gathers the nodes and ways of an OpenStreetMap extract, in any order, and makes a network of its streets. A
 * way is broken where the extract lacks one of its nodes, as it does at its edge. */
#ifndef INGEST_NETWORK_EXTRACT_H
#define INGEST_NETWORK_EXTRACT_H

#include "ingest/text/source.h"
#include "networks/stored.h"
#include "proto/limits.h"

#define HISTORY_REFUSAL "This is a history of changes, and not a map. Make one of it with osmium time-filter."

enum {
    EXTRACT_MOST_NODES = 60000000 /* with those of buildings and all else */
};

enum tag {
    TAG_HIGHWAY,
    TAG_NAME,
    TAG_ONEWAY,
    TAG_JUNCTION,
    TAG_MAXSPEED,
    TAG_BRIDGE,
    TAG_TUNNEL,
    TAG_FOOT,
    TAG_MOTORCAR, /* from here on, each yields to those before it */
    TAG_MOTOR_VEHICLE,
    TAG_VEHICLE,
    TAG_ACCESS,
    TAG_COUNT
};

/* Empty where the way has none. */
struct tags {
    char of[TAG_COUNT][LIMIT_LABEL_BYTES + 1];
};

/* Keeps a tag if it matters, and is one short line of UTF-8. */
void tags_take(struct tags *tags, struct span key, struct span value);

struct passage {
    struct street street; /* but for its name */
    float per_metre;      /* its cost */
    bool one_way, backwards;
};

/* False if the way is no street, or is closed to this travel. */
bool way_passage(const struct tags *tags, enum travel_mode travel, struct passage *passage);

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
    bool is_unsorted, has_ways, in_way;
    struct buffer scratch;
};

MUST_CHECK bool extract_node(struct extract *extract, int64_t id, double lat, double lon,
                             struct fault *fault);

/* A way is its nodes and its `tags`, and then its end. */
MUST_CHECK bool extract_ref(struct extract *extract, int64_t id, struct fault *fault);
MUST_CHECK bool extract_end_way(struct extract *extract, struct fault *fault);

MUST_CHECK bool extract_finish(struct extract *extract, struct fault *fault);
void extract_release(struct extract *extract);

/* The two forms of an extract. Each fills it from a file's bytes. */
MUST_CHECK bool extract_read_pbf(struct extract *extract, struct reading *reading, struct source *source,
                                 struct fault *fault);
MUST_CHECK bool extract_read_xml(struct extract *extract, struct source *source, struct fault *fault);

#endif
