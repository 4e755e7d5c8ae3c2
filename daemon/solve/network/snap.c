/* The nearest point of a network, by a k-d tree of its pieces. */
#include "base/memory.h"
#include "solve/network/router.h"

#include <math.h>
#include <sys/param.h>

enum {
    LEAF_PIECES = 8,
    /* A usual point takes about 30. One in the middle of a ring road would take them all, and so gets the
     * nearest piece found by then. */
    MOST_BOXES_VISITED = 256,
};

/* The pieces in a box. */
struct run {
    size_t box;
    uint32_t first, count;
};

struct hunt {
    const struct router *router;
    float point[2];
    float east; /* the length of a degree of longitude, in degrees of latitude */
    float beyond,
        least; /* a piece counts if the square of its distance is above the one and up to the other */
    const struct piece *found;
    float share; /* of the way along it */
    int visits_left;
};

static double degrees_east(const double *from, const double *to)
{
    double east = to[1] - from[1];
    return east > 180 ? east - 360 : east < -180 ? east + 360 : east;
}

double metres_between(const double *one, const double *other)
{
    return METRES_PER_DEGREE * hypot(other[0] - one[0], degrees_east(one, other) * cos(one[0] * M_PI / 180));
}

static void project(const struct router *router, const double *point, float *projected)
{
    projected[0] = (float)degrees_east(router->network.coordinates, point);
    projected[1] = (float)(point[0] - router->network.coordinates[0]);
}

static struct run half_of(struct run run, bool upper)
{
    uint32_t lower = run.count / 2;
    return (struct run){2 * run.box + upper, run.first + upper * lower, upper ? run.count - lower : lower};
}

static float square_to_box(const struct hunt *hunt, const struct box *box)
{
    float east = MAX(MAX(box->low[0] - hunt->point[0], hunt->point[0] - box->high[0]), 0) * hunt->east;
    float north = MAX(MAX(box->low[1] - hunt->point[1], hunt->point[1] - box->high[1]), 0);
    return east * east + north * north;
}

static void try_piece(struct hunt *hunt, const struct piece *piece)
{
    float way[2] = {(piece->end[0] - piece->start[0]) * hunt->east, piece->end[1] - piece->start[1]};
    float apart[2] = {(hunt->point[0] - piece->start[0]) * hunt->east, hunt->point[1] - piece->start[1]};
    float length = MAX(way[0] * way[0] + way[1] * way[1], 1e-30F);
    float share = MIN(MAX((apart[0] * way[0] + apart[1] * way[1]) / length, 0), 1);
    float east = apart[0] - share * way[0], north = apart[1] - share * way[1];
    float square = east * east + north * north;
    if (square <= hunt->least && square > hunt->beyond) {
        hunt->least = square;
        hunt->found = piece;
        hunt->share = share;
    }
}

static void visit(struct hunt *hunt, struct run run)
{
    if (hunt->visits_left-- <= 0)
        return;
    if (run.count <= LEAF_PIECES) {
        for (uint32_t at = 0; at < run.count; at++)
            try_piece(hunt, &hunt->router->pieces[run.first + at]);
        return;
    }
    const struct box *halves = &hunt->router->boxes[2 * run.box];
    float squares[2] = {square_to_box(hunt, &halves[0]), square_to_box(hunt, &halves[1])};
    bool nearer = squares[1] < squares[0];
    if (squares[nearer] <= hunt->least)
        visit(hunt, half_of(run, nearer));
    if (squares[!nearer] <= hunt->least)
        visit(hunt, half_of(run, !nearer));
}

static struct hunt hunt_for(const struct router *router, const double *point, float beyond, double metres)
{
    float degrees = (float)fmin(metres / METRES_PER_DEGREE, 1000);
    struct hunt hunt = {router, .east = cosf((float)(point[0] * M_PI / 180)), beyond, degrees * degrees,
                        .visits_left = MOST_BOXES_VISITED};
    project(router, point, hunt.point);
    visit(&hunt, (struct run){1, 0, router->piece_count});
    return hunt;
}

struct foothold router_snap(const struct router *router, const double *point, double metres)
{
    const struct network *network = &router->network;
    struct hunt hunt = hunt_for(router, point, -1, network->table_sites ? router->zone_metres : metres);
    if (!hunt.found)
        return (struct foothold){.link = NO_LINK};
    double per_degree = network->table_sites ? 0 : network->per_metre * METRES_PER_DEGREE;
    struct foothold foothold = {hunt.found->link, hunt.found->along + hunt.share * hunt.found->cost,
                                (float)per_degree * sqrtf(hunt.least)};
    const struct link *link = hunt.share == 0 || hunt.share == 1 ? &router->links[foothold.link] : NULL;
    /* At the very end of a one-way street, all the streets of that junction are open. */
    if (link && link->one_way && (foothold.along == 0 || foothold.along == link->cost))
        return (struct foothold){router->own_link[foothold.along == 0 ? link->from : link->to], 0,
                                 foothold.off};
    return foothold;
}

static float middle_of(const struct piece *piece, int axis)
{
    return piece->start[axis] + piece->end[axis];
}

/* Hoare's selection: afterwards no piece of the lower half is further along the axis than one of the upper.
 */
static void part_in_halves(struct piece *pieces, uint32_t count, int axis)
{
    for (int64_t low = 0, high = count - 1, half = count / 2; low < high;) {
        float pivot = middle_of(&pieces[low + (high - low) * 3 / 7], axis);
        int64_t up = low, down = high;
        while (up <= down) {
            while (middle_of(&pieces[up], axis) < pivot)
                up++;
            while (middle_of(&pieces[down], axis) > pivot)
                down--;
            if (up <= down) {
                struct piece swapped = pieces[up];
                pieces[up++] = pieces[down];
                pieces[down--] = swapped;
            }
        }
        low = down < half ? up : low;
        high = half < up ? down : high;
    }
}

static void build_boxes(struct router *router, struct run run, float east)
{
    struct piece *pieces = router->pieces + run.first;
    struct box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (const struct piece *piece = pieces; piece < pieces + run.count; piece++) {
        for (int axis = 0; axis < 2; axis++) {
            box.low[axis] = MIN(box.low[axis], MIN(piece->start[axis], piece->end[axis]));
            box.high[axis] = MAX(box.high[axis], MAX(piece->start[axis], piece->end[axis]));
        }
    }
    router->boxes[run.box] = box;
    if (run.count <= LEAF_PIECES)
        return;
    part_in_halves(pieces, run.count, box.high[1] - box.low[1] > (box.high[0] - box.low[0]) * east);
    build_boxes(router, half_of(run, false), east);
    build_boxes(router, half_of(run, true), east);
}

static void add_piece(struct router *router, struct segment segment, uint32_t link, float along)
{
    struct piece *piece = &router->pieces[router->piece_count++];
    *piece = (struct piece){.link = link, .along = along, .cost = segment.cost};
    project(router, node_place(&router->network, segment.from), piece->start);
    project(router, node_place(&router->network, segment.to), piece->end);
}

static void measure_speeds(struct router *router)
{
    const struct network *network = &router->network;
    double all_metres = 0, all_costs = 0;
    for (uint32_t at = 0; at < network->segment_count; at++) {
        double metres = segment_metres(network, at), cost = network->segments[at].cost;
        router->top_speed = fmax(router->top_speed, cost > 0 ? metres / cost : 0);
        all_metres += metres;
        all_costs += cost;
    }
    router->usual_speed = all_metres > 0 && all_costs > 0 ? all_metres / all_costs : 1 / network->per_metre;
}

/* The widest gap between a zone and the next, so that zones of any size leave nobody out between them. */
static double widest_gap(const struct router *router)
{
    float widest = 0;
    for (uint32_t zone = 0; zone < router->network.nodes; zone++)
        widest = fmaxf(widest, hunt_for(router, node_place(&router->network, zone), 0, INFINITY).least);
    return sqrtf(widest) * METRES_PER_DEGREE;
}

bool router_index(struct router *router)
{
    const struct network *network = &router->network;
    uint32_t count = network->table_sites ? network->nodes : network->segment_count;
    for (router->box_count = 2; router->box_count / 2 * LEAF_PIECES < count;)
        router->box_count *= 2;
    router->pieces = NEW_ARRAY(struct piece, count);
    router->boxes = NEW_ARRAY(struct box, router->box_count);
    if (!router->pieces || !router->boxes)
        return false;
    for (uint32_t zone = 0; network->table_sites && zone < count; zone++)
        add_piece(router, (struct segment){.from = zone, .to = zone}, zone, 0);
    for (uint32_t link = 0; link < router->link_count; link++) {
        const struct segment *segments = network->segments + router->links[link].first_segment;
        float along = 0;
        for (uint32_t at = 0; at < router->links[link].segments; along += segments[at++].cost)
            add_piece(router, segments[at], link, along);
    }
    build_boxes(router, (struct run){1, 0, count}, cosf((float)(network->coordinates[0] * M_PI / 180)));
    for (size_t at = 0; at < count; at++) {
        struct link *link = &router->links[router->pieces[at].link];
        link->region = (uint16_t)(at * REGIONS / count);
        if (link->one_way)
            router->links[router->own_link[link->from]].region =
                router->links[router->own_link[link->to]].region = link->region;
    }
    if (network->table_sites)
        router->zone_metres = widest_gap(router);
    else
        measure_speeds(router);
    return true;
}
