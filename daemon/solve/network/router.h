/* The inside of a router: junctions and the links between them, and an index of where the links lie. */
#ifndef SOLVE_NETWORK_ROUTER_H
#define SOLVE_NETWORK_ROUTER_H

#include "base/attributes.h"
#include "solve/network/network.h"

enum {
    /* Links that lie together share a region, so that it is quick to tell that two sites share no link. */
    REGIONS = 1024
};

/* One with no segments is a junction itself: a zone, a table's site, or an end of a one-way street. */
struct link {
    uint32_t from, to;
    float cost;
    uint32_t first_segment, segments;
    uint32_t node; /* of the network, at its start */
    uint16_t region;
    bool one_way;
};

/* A step of a search to the junction `other`. */
struct arc {
    uint32_t other;
    uint32_t link; /* NO_LINK for an entry of a table */
    float cost[2]; /* in a search to a site, and in one from it; infinite against a one-way street */
};

/* A segment or a zone, in degrees east and north of the network's first node. */
struct piece {
    float start[2], end[2];
    uint32_t link;
    float along, cost;
};

struct box {
    float low[2], high[2];
};

struct router {
    struct network network;
    uint32_t junctions, link_count, piece_count;
    struct link *links;
    uint32_t *own_link;  /* for each junction, the link that is just it, or NO_LINK */
    uint32_t *first_arc; /* junction j has the arcs from first_arc[j] up to first_arc[j + 1] */
    struct arc *arcs;
    float buckets_in_a_unit; /* of cost, in a search: one for about half of a link */

    struct piece *pieces;
    struct box *boxes; /* box 1 holds all the pieces, and boxes 2b and 2b + 1 the halves of those in box b */
    size_t box_count;
    double zone_metres;            /* whoever is further from every zone is in none */
    double top_speed, usual_speed; /* on streets, in metres for a unit of cost */
};

/* Sets what lies below `arcs`, and the links' regions. */
MUST_CHECK bool router_index(struct router *router);

#endif
