/* A travel network as the solver reads it, and the index that finds places on it. All of it is public.
 *
 * A cost is in the network's unit. On streets, a trip goes straight to the nearest point of a segment, along
 * segments, and straight off. In a table, it is the one entry from the nearest zone to the site.
 */
#ifndef SOLVE_NETWORK_NETWORK_H
#define SOLVE_NETWORK_NETWORK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_LINK UINT32_MAX
#define METRES_PER_DEGREE 111195.08

/* A straight piece of street between two nodes, of any length. Or a table's entry: `from` is then a zone, and
 * `to` the number of one of the table's sites. */
struct segment {
    uint32_t from, to;
    float cost;   /* finite, and not negative */
    bool one_way; /* it cannot be travelled from `to` to `from` */
};

/* The caller owns the arrays. A street's segments should follow one another, each starting where the last one
 * ended: a search then steps from junction to junction. Small islands must have been dropped. */
struct network {
    uint32_t nodes;            /* of the streets, or a table's zones: at least one */
    const double *coordinates; /* each one's latitude and longitude */
    uint32_t segment_count;    /* at least one */
    const struct segment *segments;

    double per_metre;     /* streets: the cost of a metre off them */
    uint32_t table_sites; /* how many sites a table names; 0 for streets */
};

/* Where a trip joins the network. A link is a run of segments between two junctions, or a zone. */
struct foothold {
    uint32_t link; /* NO_LINK if it does not */
    float along;   /* the cost from the link's start */
    float off;     /* the cost of getting there */
};

/* Never changes once built, so threads may share it. The network's arrays must outlive it. */
struct router;

/* NULL for want of memory. */
struct router *router_new(const struct network *network);
void router_free(struct router *router);
size_t router_bytes(const struct router *router);

/* The foothold of a latitude and longitude, if a street is within so many metres, or if it is in a zone. Its
 * time has a fixed bound. */
struct foothold router_snap(const struct router *router, const double *point, double metres);

/* The foothold of one of a table's sites. */
struct foothold router_table_site(const struct router *router, uint32_t site);

/* In a straight line, within one city or region. */
double metres_between(const double *one, const double *other);

static inline const double *node_place(const struct network *network, uint32_t node)
{
    return network->coordinates + 2 * (size_t)node;
}

static inline double segment_metres(const struct network *network, uint32_t segment)
{
    return metres_between(node_place(network, network->segments[segment].from),
                          node_place(network, network->segments[segment].to));
}

#endif
