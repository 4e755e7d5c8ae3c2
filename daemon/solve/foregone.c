#include "solve/foregone.h"

#include "base/memory.h"
#include "solve/objective/metric.h"
#include "solve/objective/objective.h"

#include <math.h>
#include <string.h>

#define FREE " No data was read, and nothing was charged."

enum {
    /* Sites on a map or in a building are often spaced wider than they reach, with the people between them.
     */
    MOST_PHYSICAL_DIMENSIONS = 3,
    /* So many items are tried, and together they must be worth one person: a mean value of 1%. */
    PROBES = 100,
};

void foregone_answer(struct constraint *constraint, uint32_t *room, struct item_set *set)
{
    size_t count = constraint_candidates(constraint, *set, 0, room);
    constraint_fill(constraint, set, room, count);
}

static bool reaches_everywhere(const struct objective_spec *objective)
{
    double furthest = objective->metric == METRIC_HAVERSINE ? M_PI * EARTH_RADIUS
                      : objective->metric == METRIC_COSINE  ? 2
                                                            : INFINITY;
    return objective->type == OBJECTIVE_RADIUS && !objective->travel && objective->reach >= furthest;
}

static bool are_at_one_place(const struct objective_spec *objective, const uint32_t *items, size_t count)
{
    const double *first = objective->coordinates + (size_t)items[0] * objective->dimensions;
    for (size_t at = 1; at < count; at++)
        for (size_t axis = 0; axis < objective->dimensions; axis++)
            if (objective->coordinates[(size_t)items[at] * objective->dimensions + axis] != first[axis])
                return false;
    return true;
}

bool foregone_reason(const struct solve_request *request, struct constraint *constraint, const char **reason)
{
    const struct objective_spec *objective = &request->objective;
    AUTO_FREE uint32_t *fitting = NEW_ARRAY(uint32_t, constraint->open_count);
    uint32_t chosen[LIMIT_RANK];
    struct item_set set = {chosen, 0};
    *reason = NULL;
    if (!fitting)
        return false;
    size_t count = constraint_candidates(constraint, set, 0, fitting);
    if (count == 0) {
        *reason = "Nothing is left to choose: no item fits the constraint, apart from any that are already "
                  "chosen." FREE;
    } else if (!objective->capacities && reaches_everywhere(objective)) {
        *reason = "The radius reaches everyone from any site, so every answer is as good as any other. Check "
                  "its unit." FREE;
    } else if (objective->kind == KIND_POINTS && !objective->travel && !objective->capacities && count > 1 &&
               are_at_one_place(objective, fitting, count)) {
        *reason = "All the sites that could be chosen are at one place, so every answer is as good as any "
                  "other." FREE;
    } else if (count <= constraint->rank && request->phases.count <= 1 && objective_is_monotone(objective)) {
        constraint_fill(constraint, &set, fitting, count);
        if (set.count == count)
            *reason = "The constraint allows every item that could be chosen at once, and no item can lower "
                      "the value, so the answer is all of them." FREE;
    }
    return true;
}

/* An exact copy is no evidence of how far apart things lie. */
static double distance_to_nearest(const struct objective_spec *objective, const double *embedded, size_t item)
{
    size_t width = metric_dimensions(objective);
    double least = INFINITY;
    for (size_t other = 0; other < objective->items; other++) {
        double measure = metric_measure(objective, embedded + item * width, embedded + other * width);
        if (measure > 0 && measure < least)
            least = measure;
    }
    return metric_distance(objective, least);
}

bool foregone_out_of_reach(const struct objective_spec *objective, double *apart)
{
    *apart = 0;
    if (!objective->coordinates || objective->dimensions <= MOST_PHYSICAL_DIMENSIONS ||
        objective->items < PROBES)
        return true;
    AUTO_FREE double *embedded = metric_embed_items(objective);
    if (!embedded)
        return false;
    double worth = 0, distances = 0;
    for (size_t probe = 0; probe < PROBES && worth < 1; probe++) {
        double distance = distance_to_nearest(objective, embedded, probe * objective->items / PROBES);
        worth += metric_worth(objective, distance);
        distances += distance;
    }
    *apart = worth < 1 ? distances / PROBES : 0;
    return true;
}
