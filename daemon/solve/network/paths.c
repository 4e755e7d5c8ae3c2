/* Dijkstra's algorithm, over junctions. */
#include "solve/network/paths.h"

#include "base/memory.h"
#include "solve/network/router.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct paths {
    const struct router *router;
    bool from_site;
    float limit;
    float *costs;      /* of each junction; infinite past the limit */
    uint32_t *touched; /* the junctions that have one */
    uint32_t touched_count;

    struct foothold *sites; /* in the order of their links */
    size_t site_count, site_capacity;
    uint64_t *heap; /* a cost's bits, which rise with it, and then a junction */
    size_t heap_count, heap_capacity;
    struct reached *reached;
    size_t reached_capacity;
};

struct paths *paths_new(const struct router *router, bool from_site)
{
    struct paths *paths = NEW(struct paths);
    if (!paths)
        return NULL;
    *paths = (struct paths){router, from_site, .costs = NEW_ARRAY(float, router->junctions),
                            .touched = NEW_ARRAY(uint32_t, router->junctions)};
    if (!paths->costs || !paths->touched) {
        paths_free(paths);
        return NULL;
    }
    for (uint32_t junction = 0; junction < router->junctions; junction++)
        paths->costs[junction] = INFINITY;
    return paths;
}

void paths_free(struct paths *paths)
{
    if (!paths)
        return;
    free(paths->costs);
    free(paths->touched);
    free(paths->sites);
    free(paths->heap);
    free(paths->reached);
    free(paths);
}

static inline uint64_t key_of(float cost, uint32_t junction)
{
    uint32_t bits = 0;
    memcpy(&bits, &cost, sizeof bits);
    return (uint64_t)bits << 32 | junction;
}

static inline void rise(uint64_t *heap, size_t at, uint64_t key)
{
    for (; at > 0 && heap[(at - 1) / 2] > key; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = key;
}

/* The gap sinks to the bottom, which takes no branch that is hard to predict, and the last key fills it. */
static inline uint64_t take_least(struct paths *paths)
{
    uint64_t *heap = paths->heap, least = heap[0];
    size_t count = --paths->heap_count, at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * child + 1) {
        child += heap[child + 1] < heap[child];
        heap[at] = heap[child];
    }
    rise(heap, at, heap[count]);
    return least;
}

static inline bool offer(struct paths *paths, uint32_t junction, float cost)
{
    if (!(cost <= paths->limit && cost < paths->costs[junction]))
        return true;
    if (paths->heap_count == paths->heap_capacity &&
        !RESERVE(paths->heap, paths->heap_capacity, paths->heap_count + 1))
        return false;
    if (paths->costs[junction] == INFINITY)
        paths->touched[paths->touched_count++] = junction;
    paths->costs[junction] = cost;
    rise(paths->heap, paths->heap_count++, key_of(cost, junction));
    return true;
}

float direct_cost(const struct router *router, bool from_site, struct foothold site, float along)
{
    float ahead = from_site ? along - site.along : site.along - along;
    return ahead < 0 && router->links[site.link].one_way ? INFINITY : site.off + fabsf(ahead);
}

static int by_link(const void *one, const void *other)
{
    uint32_t left = ((const struct foothold *)one)->link, right = ((const struct foothold *)other)->link;
    return (left > right) - (left < right);
}

static bool start_from(struct paths *paths, struct foothold site)
{
    const struct link *link = &paths->router->links[site.link];
    paths->sites[paths->site_count++] = site;
    return offer(paths, link->from, direct_cost(paths->router, paths->from_site, site, 0)) &&
           offer(paths, link->to, direct_cost(paths->router, paths->from_site, site, link->cost));
}

bool paths_search(struct paths *paths, const struct foothold *sites, size_t count, double limit)
{
    const struct router *router = paths->router;
    while (paths->touched_count > 0)
        paths->costs[paths->touched[--paths->touched_count]] = INFINITY;
    paths->limit = (float)fmin(limit, 1e30);
    paths->site_count = paths->heap_count = 0;
    bool ok = RESERVE(paths->sites, paths->site_capacity, count + 1);
    for (size_t at = 0; ok && at < count; at++)
        ok = sites[at].link == NO_LINK || start_from(paths, sites[at]);
    if (ok)
        qsort(paths->sites, paths->site_count, sizeof *paths->sites, by_link);
    while (ok && paths->heap_count > 0) {
        uint64_t key = take_least(paths);
        uint32_t junction = (uint32_t)key, end = router->first_arc[junction + 1];
        float cost = paths->costs[junction];
        if (key != key_of(cost, junction))
            continue;
        for (uint32_t arc = router->first_arc[junction]; ok && arc < end; arc++)
            ok = offer(paths, router->arcs[arc].other, cost + router->arcs[arc].cost[paths->from_site]);
    }
    return ok;
}

static inline struct reached reach_of(const struct paths *paths, uint32_t number)
{
    const struct link *link = &paths->router->links[number];
    return (struct reached){number, link->one_way && !paths->from_site ? INFINITY : paths->costs[link->from],
                            link->one_way && paths->from_site ? INFINITY
                                                              : paths->costs[link->to] + link->cost};
}

double paths_cost(const struct paths *paths, struct foothold foothold)
{
    if (foothold.link == NO_LINK)
        return INFINITY;
    float cost = reached_cost(reach_of(paths, foothold.link), foothold.along);
    const struct foothold *site = bsearch(&foothold, paths->sites, paths->site_count, sizeof *site, by_link);
    while (site && site > paths->sites && site[-1].link == foothold.link)
        site--;
    for (; site && site < paths->sites + paths->site_count && site->link == foothold.link; site++)
        cost = fminf(cost, direct_cost(paths->router, paths->from_site, *site, foothold.along));
    return cost + foothold.off;
}

const struct reached *paths_reached(struct paths *paths, size_t *count)
{
    const struct router *router = paths->router;
    size_t most = 1, listed = 0;
    for (uint32_t at = 0; at < paths->touched_count; at++)
        most += router->first_arc[paths->touched[at] + 1] - router->first_arc[paths->touched[at]];
    if (!RESERVE(paths->reached, paths->reached_capacity, most))
        return NULL;
    uint32_t own = paths->site_count > 0 ? paths->sites->link : NO_LINK;
    if (own != NO_LINK)
        paths->reached[listed++] = reach_of(paths, own);
    for (uint32_t at = 0; at < paths->touched_count; at++) {
        uint32_t junction = paths->touched[at];
        for (uint32_t next = router->first_arc[junction]; next < router->first_arc[junction + 1]; next++) {
            const struct arc *arc = &router->arcs[next];
            /* A link with both ends in reach is listed from the lower one. */
            if (arc->link != NO_LINK && arc->link != own &&
                (arc->other >= junction || paths->costs[arc->other] == INFINITY))
                paths->reached[listed++] = reach_of(paths, arc->link);
        }
    }
    *count = listed;
    return paths->reached;
}

struct drawing {
    const struct network *network;
    bool (*take)(void *context, struct stretch stretch);
    void *context;
};

/* What lies between two costs from the link's start. */
static bool draw_between(const struct drawing *drawing, const struct link *link, double start, double end)
{
    double along = 0;
    for (uint32_t at = link->first_segment; at < link->first_segment + link->segments; at++) {
        double cost = drawing->network->segments[at].cost, from = fmax(start - along, 0);
        double to = fmin(end - along, cost);
        if (from < to && !drawing->take(drawing->context, (struct stretch){at, from / cost, to / cost}))
            return false;
        along += cost;
    }
    return true;
}

bool paths_stretches(const struct paths *paths, bool (*take)(void *context, struct stretch stretch),
                     void *context)
{
    const struct router *router = paths->router;
    struct drawing drawing = {&router->network, take, context};
    bool ok = true;
    for (uint32_t zone = 0; ok && router->network.table_sites && zone < router->network.nodes; zone++)
        ok = paths->costs[zone] == INFINITY || take(context, (struct stretch){zone, 0, 1});
    for (uint32_t link = 0; ok && link < router->link_count; link++) {
        struct reached reached = reach_of(paths, link);
        if (reached.low == INFINITY && reached.high == INFINITY)
            continue;
        double start = paths->limit - reached.low, end = fmax(start, reached.high - paths->limit);
        ok = draw_between(&drawing, &router->links[link], 0, start) &&
             draw_between(&drawing, &router->links[link], end, INFINITY);
    }
    for (const struct foothold *site = paths->sites; ok && site < paths->sites + paths->site_count; site++) {
        const struct link *link = &router->links[site->link];
        double left = paths->limit - site->off;
        ok = draw_between(&drawing, link, site->along - (link->one_way && paths->from_site ? 0 : left),
                          site->along + (link->one_way && !paths->from_site ? 0 : left));
    }
    return ok;
}
