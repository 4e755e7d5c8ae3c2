/* Dial's form of Dijkstra's algorithm, over junctions. They wait in buckets of like cost, first in and first
 * out. One whose cost falls after its turn has another, so the costs are exact however wide the buckets are.
 */
#include "solve/network/paths.h"

#include "base/memory.h"
#include "solve/network/router.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_BUCKETS = 1 << 14 /* the last takes all higher costs */
};

/* Entries are numbered from 1. */
struct entry {
    uint32_t junction, next;
    float cost;
};

struct bucket {
    uint32_t first, last;
};

struct paths {
    const struct router *router;
    bool from_site;
    float limit;
    float *costs;      /* of each junction; infinite past the limit */
    uint32_t *touched; /* the junctions that have one */
    uint32_t touched_count;
    size_t arcs_passed;

    struct foothold *sites; /* in the order of their links */
    size_t site_count, site_capacity;
    struct entry *entries;
    size_t entry_count, entry_capacity;
    struct bucket *buckets;
    uint32_t highest_bucket;
    struct reached *reached;
    size_t reached_capacity;
};

struct paths *paths_new(const struct router *router, bool from_site)
{
    struct paths *paths = NEW(struct paths);
    if (!paths)
        return NULL;
    *paths = (struct paths){router, from_site, .costs = NEW_ARRAY(float, router->junctions),
                            .touched = NEW_ARRAY(uint32_t, (size_t)router->junctions + 1),
                            .buckets = NEW_ARRAY(struct bucket, MOST_BUCKETS)};
    if (!paths->costs || !paths->touched || !paths->buckets) {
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
    free(paths->entries);
    free(paths->buckets);
    free(paths->reached);
    free(paths);
}

static inline bool offer(struct paths *paths, uint32_t junction, float cost)
{
    if (!(cost <= paths->limit && cost < paths->costs[junction]))
        return true;
    size_t number = ++paths->entry_count;
    if (number >= paths->entry_capacity && !RESERVE(paths->entries, paths->entry_capacity, number + 1))
        return false;
    paths->touched[paths->touched_count] = junction;
    paths->touched_count += paths->costs[junction] == INFINITY;
    paths->costs[junction] = cost;
    float place = cost * paths->router->buckets_in_a_unit;
    uint32_t index = place < MOST_BUCKETS ? (uint32_t)place : MOST_BUCKETS - 1;
    struct bucket *bucket = &paths->buckets[index];
    paths->entries[number] = (struct entry){junction, 0, cost};
    *(bucket->first ? &paths->entries[bucket->last].next : &bucket->first) = (uint32_t)number;
    bucket->last = (uint32_t)number;
    paths->highest_bucket = index > paths->highest_bucket ? index : paths->highest_bucket;
    return true;
}

static bool go_on_from(struct paths *paths, struct entry entry)
{
    const struct router *router = paths->router;
    if (entry.cost > paths->costs[entry.junction])
        return true;
    const struct arc *end = router->arcs + router->first_arc[entry.junction + 1];
    paths->arcs_passed += router->first_arc[entry.junction + 1] - router->first_arc[entry.junction];
    for (const struct arc *arc = router->arcs + router->first_arc[entry.junction]; arc < end; arc++)
        if (!offer(paths, arc->other, entry.cost + arc->cost[paths->from_site]))
            return false;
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
    while (paths->touched_count > 0)
        paths->costs[paths->touched[--paths->touched_count]] = INFINITY;
    paths->limit = (float)fmin(limit, 1e30);
    paths->site_count = paths->arcs_passed = paths->entry_count = paths->highest_bucket = 0;
    bool ok = RESERVE(paths->sites, paths->site_capacity, count + 1);
    for (size_t at = 0; ok && at < count; at++)
        ok = sites[at].link == NO_LINK || start_from(paths, sites[at]);
    if (ok)
        qsort(paths->sites, paths->site_count, sizeof *paths->sites, by_link);
    for (uint32_t index = 0; index <= paths->highest_bucket; paths->buckets[index++].first = 0)
        for (uint32_t at = paths->buckets[index].first; ok && at; at = paths->entries[at].next)
            ok = go_on_from(paths, paths->entries[at]);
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
    if (!RESERVE(paths->reached, paths->reached_capacity, paths->arcs_passed + 2))
        return NULL;
    struct reached *list = paths->reached;
    uint32_t own = list[0].link = paths->site_count > 0 ? paths->sites->link : NO_LINK;
    size_t listed = own != NO_LINK;
    for (uint32_t at = 0; at < paths->touched_count; at++) {
        uint32_t junction = paths->touched[at];
        const struct arc *end = router->arcs + router->first_arc[junction + 1];
        /* A link with both ends in reach is listed from the lower one. A branch here would be a coin's toss.
         */
        for (const struct arc *arc = router->arcs + router->first_arc[junction]; arc < end; arc++) {
            list[listed].link = arc->link;
            listed += (size_t)((arc->link != NO_LINK) & (arc->link != own) &
                               ((arc->other >= junction) | (paths->costs[arc->other] == INFINITY)));
        }
    }
    for (size_t at = 0; at < listed; at++)
        list[at] = reach_of(paths, list[at].link);
    *count = listed;
    return list;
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
