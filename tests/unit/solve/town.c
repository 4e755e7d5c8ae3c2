#include "tests/unit/solve/town.h"

#include "base/memory.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>

static const double LATITUDE = 50, LONGITUDE = 179.996, METRES_IN_A_DEGREE = 111195.08;

static void set_place(double *point, double east, double north)
{
    point[0] = LATITUDE + north / METRES_IN_A_DEGREE;
    point[1] = remainder(LONGITUDE + east / METRES_IN_A_DEGREE / cos(LATITUDE * M_PI / 180), 360);
}

static const double *node_at(const struct town *town, size_t node)
{
    return town->coordinates + 2 * node;
}

static void add_street(struct town *town, struct random *random, uint32_t from, uint32_t to, bool drives)
{
    struct network *network = &town->network;
    uint32_t bend = network->nodes++;
    town->coordinates[2 * (size_t)bend] =
        (node_at(town, from)[0] + node_at(town, to)[0]) / 2 + 1e-4 * random_unit(random);
    town->coordinates[2 * (size_t)bend + 1] = remainder(
        node_at(town, from)[1] + remainder(node_at(town, to)[1] - node_at(town, from)[1], 360) / 2, 360);
    bool one_way = drives && random_below(random, 2), turned = random_below(random, 2);
    uint32_t nodes[] = {turned ? to : from, bend, turned ? from : to};
    for (size_t at = 0; at < 2; at++) {
        double metres = metres_between(node_at(town, nodes[at]), node_at(town, nodes[at + 1]));
        town->segments[network->segment_count++] = (struct segment){
            nodes[at], nodes[at + 1], (float)(metres * (drives ? 0.3 + random_unit(random) : 1)), one_way};
    }
}

/* Floyd and Warshall's algorithm. */
static void find_all_costs(struct town *town)
{
    size_t nodes = town->network.nodes;
    double *between = town->between = NEW_ARRAY(double, nodes *nodes);
    ck_assert(between);
    for (size_t at = 0; at < nodes * nodes; at++)
        between[at] = at % (nodes + 1) ? INFINITY : 0;
    for (uint32_t at = 0; at < town->network.segment_count; at++) {
        struct segment segment = town->segments[at];
        between[segment.from * nodes + segment.to] = segment.cost;
        between[segment.to * nodes + segment.from] = segment.one_way ? INFINITY : segment.cost;
    }
    for (size_t via = 0; via < nodes; via++)
        for (size_t from = 0; from < nodes; from++)
            for (size_t to = 0; to < nodes; to++)
                if (between[from * nodes + via] + between[via * nodes + to] < between[from * nodes + to])
                    between[from * nodes + to] = between[from * nodes + via] + between[via * nodes + to];
}

void town_init(struct town *town, struct random *random, uint32_t side, bool drives)
{
    size_t junctions = (size_t)side * side;
    *town = (struct town){.coordinates = NEW_ARRAY(double, 6 * junctions),
                          .segments = NEW_ARRAY(struct segment, 4 * junctions)};
    REQUIRE(side > 1 && town->coordinates && town->segments, "out of memory");
    town->network =
        (struct network){side * side, town->coordinates, 0, town->segments, .per_metre = drives ? 2 : 1};
    for (uint32_t at = 0; at < junctions; at++) {
        uint32_t row = at / side, column = at % side;
        set_place(town->coordinates + 2 * (size_t)at, 100 * column + 30 * random_unit(random),
                  100 * row + 30 * random_unit(random));
    }
    for (uint32_t at = 0; at < junctions; at++) {
        if (at % side > 0 && (at == 1 || random_below(random, 6)))
            add_street(town, random, at - 1, at, drives);
        if (at >= side && random_below(random, 6))
            add_street(town, random, at - side, at, drives);
    }
    find_all_costs(town);
    town->router = router_new(&town->network);
    ck_assert(town->router);
}

void town_release(struct town *town)
{
    router_free(town->router);
    free(town->coordinates);
    free(town->segments);
    free(town->between);
}

void town_place(const struct town *town, struct random *random, double *point)
{
    const double *node = node_at(town, random_below(random, town->network.nodes));
    double spread = random_below(random, 8) ? 0.002 : 0;
    point[0] = node[0] + spread * (random_unit(random) - 0.5);
    point[1] = remainder(node[1] + spread * (random_unit(random) - 0.5), 360);
}

struct landing {
    const struct segment *segment;
    double share, metres;
};

static struct landing land(const struct town *town, const double *point)
{
    struct landing best = {town->segments, 0, INFINITY};
    for (uint32_t at = 0; at < town->network.segment_count; at++) {
        const double *from = node_at(town, town->segments[at].from),
                     *to = node_at(town, town->segments[at].to);
        double stretch = cos(point[0] * M_PI / 180);
        double x = remainder(point[1] - from[1], 360) * stretch, y = point[0] - from[0];
        double east = remainder(to[1] - from[1], 360) * stretch, north = to[0] - from[0];
        double share = fmin(fmax((x * east + y * north) / (east * east + north * north), 0), 1);
        double metres = METRES_IN_A_DEGREE * hypot(x - share * east, y - share * north);
        if (metres < best.metres)
            best = (struct landing){&town->segments[at], share, metres};
    }
    return best;
}

static double cost_along(const struct segment *segment, double from, double to)
{
    return to < from && segment->one_way ? INFINITY : fabs(to - from) * segment->cost;
}

double town_cost(const struct town *town, const double *from, const double *to)
{
    struct landing on = land(town, from), off = land(town, to);
    double least = on.segment == off.segment ? cost_along(on.segment, on.share, off.share) : INFINITY;
    for (int leaves = 0; leaves < 2; leaves++) {
        for (int enters = 0; enters < 2; enters++) {
            size_t first = leaves ? on.segment->to : on.segment->from;
            size_t last = enters ? off.segment->to : off.segment->from;
            least = fmin(least, cost_along(on.segment, on.share, leaves) +
                                    town->between[first * town->network.nodes + last] +
                                    cost_along(off.segment, enters, off.share));
        }
    }
    return least + (on.metres + off.metres) * town->network.per_metre;
}

void town_travel(const struct town *town, struct objective_spec *spec, bool from_site)
{
    struct foothold *sites = NEW_ARRAY(struct foothold, spec->items);
    ck_assert(sites);
    for (size_t item = 0; item < spec->items; item++)
        sites[item] = router_snap(town->router, spec->coordinates + 2 * item, INFINITY);
    ck_assert(travel_attach(spec, town->router, from_site, sites));
}
