/* A k-d tree over points on the unit sphere, where nearness by chord is nearness by great circle. It lives in
 * one array: the middle of a range is the node of that range, and holds the box around it. */
#include "items/nearby.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

#define EARTH_RADIUS 6371008.8

struct node {
    double at[3], low[3], high[3];
};

struct nearby {
    struct node *nodes;
    size_t count;
    double chord_squared;
};

static void on_sphere(double lat, double lon, double at[3])
{
    lat *= M_PI / 180;
    lon *= M_PI / 180;
    at[0] = cos(lat) * cos(lon);
    at[1] = cos(lat) * sin(lon);
    at[2] = sin(lat);
}

static int along(const void *one, const void *other, void *axis)
{
    double first = ((const struct node *)one)->at[*(size_t *)axis];
    double second = ((const struct node *)other)->at[*(size_t *)axis];
    return (first > second) - (first < second);
}

static void arrange(struct node *nodes, size_t count)
{
    if (!count)
        return;
    struct node box = {0};
    size_t widest = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        box.low[axis] = box.high[axis] = nodes->at[axis];
        for (size_t at = 1; at < count; at++) {
            box.low[axis] = fmin(box.low[axis], nodes[at].at[axis]);
            box.high[axis] = fmax(box.high[axis], nodes[at].at[axis]);
        }
        if (box.high[axis] - box.low[axis] > box.high[widest] - box.low[widest])
            widest = axis;
    }
    qsort_r(nodes, count, sizeof *nodes, along, &widest);
    size_t middle = count / 2;
    for (size_t axis = 0; axis < 3; axis++)
        box.at[axis] = nodes[middle].at[axis];
    nodes[middle] = box;
    arrange(nodes, middle);
    arrange(nodes + middle + 1, count - middle - 1);
}

struct nearby *nearby_new(const struct ground_set *set, double metres)
{
    struct nearby *nearby = NEW(struct nearby);
    if (nearby)
        nearby->nodes = NEW_ARRAY(struct node, ground_set_count(set));
    if (!nearby || !nearby->nodes) {
        nearby_free(nearby);
        return NULL;
    }
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        const double *place = ground_set_place(set, item);
        if (place)
            on_sphere(place[0], place[1], nearby->nodes[nearby->count++].at);
    }
    arrange(nearby->nodes, nearby->count);
    nearby->chord_squared = pow(2 * sin(metres / EARTH_RADIUS / 2), 2);
    return nearby;
}

static double squared_distance_to_box(const double at[3], const double low[3], const double high[3])
{
    double sum = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        double gap = at[axis] < low[axis]    ? low[axis] - at[axis]
                     : at[axis] > high[axis] ? at[axis] - high[axis]
                                             : 0;
        sum += gap * gap;
    }
    return sum;
}

static bool search(const struct node *nodes, size_t count, const double at[3], double reach)
{
    size_t middle = count / 2;
    const struct node *node = &nodes[middle];
    if (!count || squared_distance_to_box(at, node->low, node->high) > reach)
        return false;
    return squared_distance_to_box(at, node->at, node->at) <= reach || search(nodes, middle, at, reach) ||
           search(node + 1, count - middle - 1, at, reach);
}

bool nearby_any(const struct nearby *nearby, double lat, double lon)
{
    double at[3];
    on_sphere(lat, lon, at);
    return search(nearby->nodes, nearby->count, at, nearby->chord_squared);
}

void nearby_free(struct nearby *nearby)
{
    if (nearby)
        free(nearby->nodes);
    free(nearby);
}
