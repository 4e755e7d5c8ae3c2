#include "solve/network/travel.h"

#include "base/memory.h"

#include <malloc.h>
#include <math.h>
#include <stdlib.h>

enum {
    SAMPLED_SITES = 16,
    PROBES = 64, /* of the links that each reaches, and of the other sites */
    MANY_LINKS = 1 << 20,
    TASKS = 8,
};

static const double ROUNDING = 1e-6;

struct preparing {
    const struct travel *travel;
    struct catchment *catchments;
    const atomic_bool *stop;
};

static const struct reached *search_from(const struct travel *travel, struct paths *paths, size_t item,
                                         size_t *count)
{
    return paths_search(paths, &travel->sites[item], 1, travel->limit) ? paths_reached(paths, count) : NULL;
}

/* The sample is spread by the golden ratio, which no order of the sites is in step with. A request waits
 * for it, so it ends early if the sites reach far. */
static bool sample_sites(struct travel *travel, double *links)
{
    const struct router *router = travel->router;
    AUTO(paths_release) struct paths *paths = paths_new(router, travel->from_site);
    AUTO_FREE uint32_t *placed = NEW_ARRAY(uint32_t, travel->items);
    if (!paths || !placed)
        return false;
    uint32_t sites = 0;
    for (uint32_t item = 0; item < travel->items; item++)
        if (travel->sites[item].link != NO_LINK)
            placed[sites++] = item;
    double metres = 0, costs = 0, all = 0;
    for (int draw = 0; sites > 0 && draw < SAMPLED_SITES && all < MANY_LINKS; draw++) {
        uint32_t item = placed[(size_t)(fmod(0.5 + draw * 0.618034, 1) * sites)], near = 0;
        size_t count = 0;
        const struct reached *reached = search_from(travel, paths, item, &count);
        if (!reached)
            return false;
        all += (double)count;
        *links = all / (draw + 1) * sites / travel->items;
        for (size_t probe = 0; probe < PROBES; probe++)
            near += paths_cost(paths, travel->sites[placed[probe * sites / PROBES]]) <= travel->limit;
        travel->overlap =
            fmax(travel->overlap, fmax((double)near / PROBES, (double)count / router->link_count));
        for (size_t at = 1; at < count; at += count / PROBES + 1) {
            double cost = reached_cost(reached[at], 0);
            if (cost > travel->limit)
                continue;
            costs += cost;
            metres += metres_between(link_place(router, reached->link), link_place(router, reached[at].link));
        }
    }
    /* A table has no speeds but those that its entries imply. If it implies none, a site serves one zone. */
    double speed = !router->network.table_sites ? router->usual_speed : costs > 0 ? metres / costs : 0;
    travel->metres = speed > 0 ? speed * travel->limit : router->zone_metres;
    return true;
}

/* A table may serve anybody in its zones, which all lie within this of its first site. */
static double furthest_served(const struct travel *travel, const double *places)
{
    const struct router *router = travel->router;
    if (!router->network.table_sites)
        return travel->limit * fmax(router->top_speed, 1 / router->network.per_metre);
    double furthest = 0;
    for (uint32_t zone = 0; zone < router->network.nodes; zone++)
        furthest = fmax(furthest, metres_between(places, link_place(router, zone)));
    return furthest + router->zone_metres;
}

bool travel_attach(struct objective_spec *spec, const struct router *router, bool from_site,
                   struct foothold *sites)
{
    spec->travel = NEW(struct travel);
    if (!spec->travel) {
        free(sites);
        return false;
    }
    *spec->travel = (struct travel){router,      from_site, spec->reach * (1 + ROUNDING),
                                    spec->items, sites,     .preparing = PTHREAD_MUTEX_INITIALIZER};
    spec->travel->furthest = furthest_served(spec->travel, spec->coordinates);
    spec->links = router->link_count;
    spec->links_reached = 0;
    return sample_sites(spec->travel, &spec->links_reached);
}

static void free_catchments(struct catchment *catchments, uint32_t items)
{
    size_t links = 0;
    for (uint32_t item = 0; catchments && item < items; item++) {
        links += catchments[item].count;
        free(catchments[item].links);
    }
    free(catchments);
    /* Otherwise each thread that has run a large job would keep its memory for good. */
    if (links > MANY_LINKS)
        malloc_trim(0);
}

void travel_free(struct travel *travel)
{
    if (!travel)
        return;
    free_catchments(travel->catchments, travel->items);
    free(travel->sites);
    free(travel);
}

static bool prepare_some(void *context, size_t task)
{
    const struct preparing *preparing = context;
    const struct travel *travel = preparing->travel;
    AUTO(paths_release) struct paths *paths = paths_new(travel->router, travel->from_site);
    for (size_t item = travel->items * task / TASKS; item < travel->items * (task + 1) / TASKS; item++) {
        struct catchment *catchment = &preparing->catchments[item];
        const struct reached *reached = paths ? search_from(travel, paths, item, &catchment->count) : NULL;
        catchment->links = reached ? array_copy(reached, catchment->count, sizeof *reached) : NULL;
        if (!catchment->links || (preparing->stop && *preparing->stop))
            return false;
        for (size_t at = 0; at < catchment->count; at++)
            regions_add(&catchment->regions, travel->router, reached[at].link);
    }
    return true;
}

bool travel_prepare(struct travel *travel, struct team *team, const atomic_bool *stop)
{
    pthread_mutex_lock(&travel->preparing);
    if (!travel->catchments) {
        struct preparing preparing = {travel, NEW_ARRAY(struct catchment, travel->items), stop};
        if (preparing.catchments && team_run(team, TASKS, prepare_some, &preparing))
            travel->catchments = preparing.catchments;
        else
            free_catchments(preparing.catchments, travel->items);
    }
    bool ok = travel->catchments != NULL;
    pthread_mutex_unlock(&travel->preparing);
    return ok;
}

struct foothold travel_snap(const struct travel *travel, const double *point)
{
    double per_metre = travel->router->network.per_metre;
    return router_snap(travel->router, point, per_metre > 0 ? travel->limit / per_metre : INFINITY);
}
