/* From segments to junctions, links and arcs. */
#include "solve/network/router.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static uint32_t add_junction(struct router *router)
{
    router->own_link[router->junctions] = NO_LINK;
    return router->junctions++;
}

static void give_own_link(struct router *router, uint32_t junction, uint32_t node)
{
    if (router->own_link[junction] != NO_LINK)
        return;
    router->own_link[junction] = router->link_count;
    router->links[router->link_count++] = (struct link){junction, junction, .node = node};
}

/* `numbers` has one more than each node's junction, or 0. */
static uint32_t junction_at(struct router *router, uint32_t *numbers, uint32_t node)
{
    if (!numbers[node])
        numbers[node] = add_junction(router) + 1;
    return numbers[node] - 1;
}

static bool link_streets(struct router *router)
{
    const struct network *network = &router->network;
    const struct segment *segments = network->segments;
    AUTO_FREE uint32_t *ends = NEW_ARRAY(uint32_t, network->nodes);
    AUTO_FREE uint32_t *numbers = NEW_ARRAY(uint32_t, network->nodes);
    if (!ends || !numbers)
        return false;
    for (uint32_t at = 0; at < network->segment_count; at++) {
        ends[segments[at].from]++;
        ends[segments[at].to]++;
    }
    for (uint32_t at = 0; at < network->segment_count;) {
        struct link link = {.first_segment = at, .node = segments[at].from, .one_way = segments[at].one_way};
        uint32_t last = 0;
        do {
            link.cost += segments[at].cost;
            last = segments[at++].to;
        } while (at < network->segment_count && segments[at].from == last && ends[last] == 2 &&
                 segments[at].one_way == link.one_way);
        link.segments = at - link.first_segment;
        link.from = junction_at(router, numbers, link.node);
        link.to = junction_at(router, numbers, last);
        router->links[router->link_count++] = link;
        if (link.one_way) {
            give_own_link(router, link.from, link.node);
            give_own_link(router, link.to, last);
        }
    }
    return true;
}

/* Zone z is junction and link z, and the sites follow. A site lies at the zone that is nearest by the table.
 */
static bool link_table(struct router *router)
{
    const struct network *network = &router->network;
    AUTO_FREE float *least = NEW_ARRAY(float, network->table_sites);
    if (!least)
        return false;
    for (uint32_t zone = 0; zone < network->nodes; zone++)
        give_own_link(router, add_junction(router), zone);
    for (uint32_t site = 0; site < network->table_sites; site++) {
        give_own_link(router, add_junction(router), 0);
        least[site] = INFINITY;
    }
    for (uint32_t at = 0; at < network->segment_count; at++) {
        struct segment entry = network->segments[at];
        if (entry.cost < least[entry.to]) {
            least[entry.to] = entry.cost;
            router->links[network->nodes + entry.to].node = entry.from;
        }
    }
    return true;
}

/* Before there is room for arcs, it only counts them. */
static void add_arc(struct router *router, uint32_t junction, struct arc arc)
{
    if (router->arcs)
        router->arcs[--router->first_arc[junction]] = arc;
    else
        router->first_arc[junction]++;
}

/* A zone has no arc to a site, so no trip in a table has two legs. */
static void add_arcs(struct router *router)
{
    const struct network *network = &router->network;
    for (uint32_t at = 0; at < (network->table_sites ? network->nodes : router->link_count); at++) {
        struct link link = router->links[at];
        float against = link.one_way ? INFINITY : link.cost;
        add_arc(router, link.from, (struct arc){link.to, at, {against, link.cost}});
        if (link.to != link.from)
            add_arc(router, link.to, (struct arc){link.from, at, {link.cost, against}});
    }
    for (uint32_t at = 0; network->table_sites && at < network->segment_count; at++) {
        struct segment entry = network->segments[at];
        add_arc(router, network->nodes + entry.to,
                (struct arc){entry.from, NO_LINK, {entry.cost, entry.cost}});
    }
}

static bool build(struct router *router)
{
    const struct network *network = &router->network;
    size_t junctions = (size_t)network->nodes + network->table_sites;
    router->own_link = NEW_ARRAY(uint32_t, junctions);
    router->links = NEW_ARRAY(struct link, junctions + (network->table_sites ? 0 : network->segment_count));
    router->first_arc = NEW_ARRAY(uint32_t, junctions + 1);
    if (!router->own_link || !router->links || !router->first_arc ||
        !(network->table_sites ? link_table : link_streets)(router))
        return false;
    double costs = 0;
    for (uint32_t link = 0; link < router->link_count; link++)
        costs += router->links[link].cost;
    router->buckets_in_a_unit = costs > 1e-20 ? (float)(2.0 * router->link_count / costs) : 0;
    add_arcs(router);
    for (uint32_t junction = 0; junction < router->junctions; junction++)
        router->first_arc[junction + 1] += router->first_arc[junction];
    router->arcs = NEW_ARRAY(struct arc, router->first_arc[router->junctions]);
    if (router->arcs)
        add_arcs(router);
    return router->arcs && router_index(router);
}

struct router *router_new(const struct network *network)
{
    struct router *router = NEW(struct router);
    if (router)
        router->network = *network;
    if (router && build(router))
        return router;
    router_free(router);
    return NULL;
}

void router_free(struct router *router)
{
    if (!router)
        return;
    free(router->links);
    free(router->own_link);
    free(router->first_arc);
    free(router->arcs);
    free(router->pieces);
    free(router->boxes);
    free(router);
}

size_t router_bytes(const struct router *router)
{
    return router->link_count * sizeof(struct link) + 2 * sizeof(uint32_t) * router->junctions +
           router->first_arc[router->junctions] * sizeof(struct arc) +
           router->piece_count * sizeof(struct piece) + router->box_count * sizeof(struct box);
}

struct foothold router_table_site(const struct router *router, uint32_t site)
{
    return (struct foothold){.link = router->network.nodes + site};
}
