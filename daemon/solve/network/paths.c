/* Dial's form of Dijkstra's algorithm, over junctions. They wait in buckets of like cost. One whose cost
 * falls after its turn has another, so the costs are exact however wide the buckets are.
 *
 * How many arcs a junction has, and whether one is a shortcut, are coins' tosses to the processor. So the
 * arcs of a whole bucket are listed first, and then tested into the bits of a word, with no branch. */
#include "solve/network/paths.h"

#include "base/memory.h"
#include "solve/network/router.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

enum {
    MOST_BUCKETS = 1 << 14, /* the last takes all higher costs */
    USUAL_ARCS = 4,
    WORD_BITS = 64,
};

/* Entries are numbered from 1. One is stale once its junction has a lower cost. */
struct entry {
    uint32_t junction, next;
    float cost;
};

struct step {
    uint32_t junction, arc;
};

struct paths {
    const struct router *router;
    bool from_site;
    float limit;
    float *costs; /* of each junction; infinite past the limit */

    struct foothold *sites; /* in the order of their links */
    size_t site_count, site_capacity;
    struct entry *entries;
    size_t entry_count, entry_capacity;
    struct step *steps;
    size_t step_count, step_capacity, arcs_passed;
    struct reached *reached;
    size_t reached_capacity;
    uint32_t buckets[MOST_BUCKETS]; /* the latest entry of each */
};

struct paths *paths_new(const struct router *router, bool from_site)
{
    struct paths *paths = NEW(struct paths);
    if (!paths || !(paths->costs = NEW_ARRAY(float, router->junctions))) {
        free(paths);
        return NULL;
    }
    paths->router = router;
    paths->from_site = from_site;
    for (uint32_t junction = 0; junction < router->junctions; junction++)
        paths->costs[junction] = INFINITY;
    return paths;
}

void paths_free(struct paths *paths)
{
    if (!paths)
        return;
    free(paths->costs);
    free(paths->sites);
    free(paths->entries);
    free(paths->steps);
    free(paths->reached);
    free(paths);
}

static inline uint32_t bucket_of(const struct paths *paths, float cost)
{
    return (uint32_t)MIN(cost * paths->router->buckets_in_a_unit, MOST_BUCKETS - 1);
}

/* There must be room for one more entry. */
static inline void offer(struct paths *paths, uint32_t junction, float cost)
{
    if (cost > paths->limit || cost >= paths->costs[junction])
        return;
    uint32_t *bucket = &paths->buckets[bucket_of(paths, cost)];
    paths->costs[junction] = cost;
    paths->entries[++paths->entry_count] = (struct entry){junction, *bucket, cost};
    *bucket = (uint32_t)paths->entry_count;
}

/* Lists the arcs of the entry's junction, unless it is stale. */
static inline bool add_steps(struct paths *paths, struct entry entry)
{
    const uint32_t *first = &paths->router->first_arc[entry.junction];
    uint32_t count = (first[1] - first[0]) * (entry.cost == paths->costs[entry.junction]), at = 0;
    size_t needed = paths->step_count + count + USUAL_ARCS;
    if (needed > paths->step_capacity && !RESERVE(paths->steps, paths->step_capacity, needed))
        return false;
    struct step *steps = paths->steps + paths->step_count;
    do {
        for (uint32_t arc = first[0] + at, more = 0; more < USUAL_ARCS; more++)
            steps[at + more] = (struct step){entry.junction, arc + more};
        at += USUAL_ARCS;
    } while (at < count);
    paths->step_count += count;
    return true;
}

/* Empties a bucket, which its own arcs may fill again. */
static bool go_on_from(struct paths *paths, uint32_t bucket)
{
    paths->step_count = 0;
    for (uint32_t at = paths->buckets[bucket]; at; at = paths->entries[at].next)
        if (!add_steps(paths, paths->entries[at]))
            return false;
    paths->buckets[bucket] = 0;
    paths->arcs_passed += paths->step_count;
    if (!RESERVE(paths->entries, paths->entry_capacity, paths->entry_count + paths->step_count + 1))
        return false;
    const struct arc *arcs = paths->router->arcs;
    for (size_t first = 0; first < paths->step_count; first += WORD_BITS) {
        const struct step *steps = paths->steps + first;
        float costs[WORD_BITS];
        uint64_t shorter = 0;
        for (size_t at = MIN(paths->step_count - first, WORD_BITS); at-- > 0;) {
            const struct arc *arc = &arcs[steps[at].arc];
            costs[at] = paths->costs[steps[at].junction] + arc->cost[paths->from_site];
            shorter = 2 * shorter + (costs[at] < paths->costs[arc->other]);
        }
        for (; shorter; shorter &= shorter - 1)
            offer(paths, arcs[steps[__builtin_ctzll(shorter)].arc].other, costs[__builtin_ctzll(shorter)]);
    }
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

bool paths_search(struct paths *paths, const struct foothold *sites, size_t count, double limit)
{
    for (; paths->entry_count > 0; paths->entry_count--)
        paths->costs[paths->entries[paths->entry_count].junction] = INFINITY;
    paths->limit = (float)fmin(limit, 1e30);
    paths->site_count = paths->arcs_passed = 0;
    if (!RESERVE(paths->sites, paths->site_capacity, count + 1) ||
        !RESERVE(paths->entries, paths->entry_capacity, 2 * count + 1))
        return false;
    for (const struct foothold *site = sites; site < sites + count; site++) {
        if (site->link == NO_LINK)
            continue;
        const struct link *link = &paths->router->links[site->link];
        paths->sites[paths->site_count++] = *site;
        offer(paths, link->from, direct_cost(paths->router, paths->from_site, *site, 0));
        offer(paths, link->to, direct_cost(paths->router, paths->from_site, *site, link->cost));
    }
    qsort(paths->sites, paths->site_count, sizeof *paths->sites, by_link);
    for (uint32_t bucket = 0, last = bucket_of(paths, paths->limit); bucket <= last; bucket++)
        while (paths->buckets[bucket])
            if (!go_on_from(paths, bucket))
                return false;
    return true;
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
    struct reached *links = paths->reached;
    uint32_t own = links[0].link = paths->site_count > 0 ? paths->sites->link : NO_LINK;
    size_t listed = own != NO_LINK;
    for (size_t at = 1; at <= paths->entry_count; at++) {
        uint32_t junction = paths->entries[at].junction;
        if (paths->entries[at].cost > paths->costs[junction])
            continue;
        const struct arc *end = router->arcs + router->first_arc[junction + 1];
        /* A link with both ends in reach is listed from the lower one. */
        for (const struct arc *arc = router->arcs + router->first_arc[junction]; arc < end; arc++) {
            links[listed].link = arc->link;
            listed += (size_t)((arc->link != NO_LINK) & (arc->link != own) &
                               ((arc->other >= junction) | (paths->costs[arc->other] > paths->limit)));
        }
    }
    for (size_t at = 0; at < listed; at++)
        links[at] = reach_of(paths, links[at].link);
    *count = listed;
    return links;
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
