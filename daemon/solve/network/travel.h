/* One objective's sites on a network, and the links that each of them reaches. All of it is public: no agent
 * has any part in what is searched, or in how long that takes. */
#ifndef SOLVE_NETWORK_TRAVEL_H
#define SOLVE_NETWORK_TRAVEL_H

#include "solve/network/paths.h"
#include "solve/network/router.h"
#include "solve/request.h"
#include "solve/team.h"

#include <pthread.h>
#include <stdatomic.h>

/* The most links that a job's sites may reach, added up over the sites. Each takes 12 bytes. */
#define MOST_REACHED 1e8

struct regions {
    uint64_t bits[REGIONS / 64];
};

static inline void regions_add(struct regions *regions, const struct router *router, uint32_t link)
{
    regions->bits[router->links[link].region / 64] |= UINT64_C(1) << router->links[link].region % 64;
}

struct catchment {
    struct reached *links; /* as paths_reached() lists them */
    size_t count;
    struct regions regions;
};

struct travel {
    const struct router *router;
    bool from_site;
    double limit; /* the reach, and a little more, since costs are added as floats */
    uint32_t items;
    struct foothold *sites;

    double overlap;  /* the share of the sites that reach a place where they are dense */
    double metres;   /* how far the reach goes at the usual speed */
    double furthest; /* nobody is served who is more metres than this from every site */

    pthread_mutex_t preparing;
    struct catchment *catchments; /* for each item, once prepared */
};

/* Puts an objective on a network. Its `travel`, which the caller frees, then owns `sites`. An item that can
 * be in no set may have no link. Fails for want of memory, and is to be freed then too. */
MUST_CHECK bool travel_attach(struct objective_spec *spec, const struct router *router, bool from_site,
                              struct foothold *sites);
void travel_free(struct travel *travel);

/* Searches from each site, if that has not been done yet. Fails for want of memory, or once `stop` is set. */
MUST_CHECK bool travel_prepare(struct travel *travel, struct team *team, const atomic_bool *stop);

/* The foothold of a person, unless they are too far from the network for any site to serve them. */
struct foothold travel_snap(const struct travel *travel, const double *point);

/* The latitude and longitude at which a link starts. */
static inline const double *link_place(const struct router *router, uint32_t link)
{
    return node_place(&router->network, router->links[link].node);
}

#endif
