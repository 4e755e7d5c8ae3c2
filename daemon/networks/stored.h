/* A network as the owner stored it: the solver's graph, and the names that people know its parts by.
 *
 * It is public and never changes, so threads may share it.
 */
#ifndef NETWORKS_STORED_H
#define NETWORKS_STORED_H

#include "base/fault.h"
#include "base/names.h"
#include "solve/network/network.h"

enum {
    NETWORK_MOST_NODES = 10000000,
    NETWORK_MOST_SEGMENTS = 20000000,
    NETWORK_UNIT_SIZE = 32
};

#define STEPS_PER_DEGREE 1e7 /* to which places are kept, as OpenStreetMap keeps them */

/* The stored form holds the numbers of these two. */
enum travel_mode {
    TRAVEL_WALK,
    TRAVEL_DRIVE,
    TRAVEL_TABLE
};

enum road {
    ROAD_MOTORWAY,
    ROAD_MAIN,
    ROAD_STREET,
    ROAD_PATH,
    ROAD_COUNT
};

extern const char *const TRAVEL_NAMES[], *const ROAD_NAMES[];

struct street {
    uint32_t name; /* in `names`, where the first is empty */
    uint8_t road;
    bool no_stopping; /* a motorway, a bridge, a tunnel or steps */
};

struct stored_network {
    enum travel_mode travel;
    char unit[NETWORK_UNIT_SIZE]; /* "metres", "minutes", or a table's own */
    struct network graph;         /* whose arrays it owns */
    struct street *streets;       /* of each segment; NULL in a table */
    struct names names;           /* of the streets; or the ids of a table's sites, by their numbers */
    double dropped_metres;        /* of islands; only as it was read */
    struct router *router;        /* only once it has been unpacked */
};

/* Accepts NULL. */
void stored_network_free(struct stored_network *network);

/* South, west, north and east. */
struct bounds {
    double low[2], high[2];
};

struct bounds network_bounds(const struct network *graph);

/* The place that lies a share of the way along a street's segment. */
void segment_place(const struct network *graph, uint32_t segment, double share, double place[2]);

/* Versioned bytes that are the same for equal networks. False without memory. */
MUST_CHECK bool stored_network_pack(const struct stored_network *network, struct buffer *into);
MUST_CHECK struct stored_network *stored_network_unpack(struct span bytes, struct fault *fault);

#endif
