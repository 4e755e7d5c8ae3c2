/* Shortest paths between some sites and all that is within a limit of them. Making one takes time for the
 * whole network, and each search only for what it reaches. It serves one thread. */
#ifndef SOLVE_NETWORK_PATHS_H
#define SOLVE_NETWORK_PATHS_H

#include "solve/network/network.h"

struct paths;

/* Travel is to the sites, unless `from_site`. NULL for want of memory. */
struct paths *paths_new(const struct router *router, bool from_site);
void paths_free(struct paths *paths);

static inline void paths_release(struct paths **paths)
{
    paths_free(*paths);
}

/* Replaces the last search. Fails for want of memory, and can then only be freed. */
bool paths_search(struct paths *paths, const struct foothold *sites, size_t count, double limit);

/* The cost between a foothold and the nearest of the sites. Past the limit it may be too high, or infinite.
 */
double paths_cost(const struct paths *paths, struct foothold foothold);

/* A place on the link, `along` from its start, costs the lesser of low + along and high - along. On a site's
 * own link, the direct way may cost less. */
struct reached {
    uint32_t link;
    float low, high;
};

static inline float reached_cost(struct reached reached, float along)
{
    return reached.low + along < reached.high - along ? reached.low + along : reached.high - along;
}

/* Between a site and a place on its own link; infinite if that is against a one-way street. */
float direct_cost(const struct router *router, bool from_site, struct foothold site, float along);

/* After a search from one site: each link that may have a place within the limit, once, and the site's own
 * first. They last until the next call. NULL for want of memory. */
const struct reached *paths_reached(struct paths *paths, size_t *count);

/* Part of a segment, between two shares of the way from its `from` to its `to`. Or a zone's number. */
struct stretch {
    uint32_t segment;
    double start, end;
};

/* Gives `take` all that is within the limit, until it returns false. The stretches are in the order of their
 * segments, but for the last ones: those on the sites' own links, which may overlap others. */
bool paths_stretches(const struct paths *paths, bool (*take)(void *context, struct stretch stretch),
                     void *context);

#endif
