#include "solve/spacing.h"

#include "base/memory.h"
#include "solve/matroid/oracle.h"
#include "solve/network/travel.h"
#include "solve/objective/metric.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct spacing {
    struct matroid matroid;
    struct objective_spec space; /* whose reach is the distance */
    double *embedded;
    struct paths *ways[2]; /* on streets: to a site, and from it */

    /* Sets of items, a bit for each. */
    size_t words;
    uint64_t *included, *blocked;
    uint64_t **too_near; /* for each item that has been in a set */
};

static bool has(const uint64_t *set, uint32_t item)
{
    return set[item / 64] >> item % 64 & 1;
}

static void put(uint64_t *set, uint32_t item, bool is_member)
{
    set[item / 64] |= (uint64_t)is_member << item % 64;
}

static void mark_straight(const struct spacing *spacing, uint32_t item, uint64_t *near)
{
    const struct objective_spec *space = &spacing->space;
    size_t width = metric_dimensions(space);
    /* The least measure that proved far enough spares most of the slow ways back to a distance. */
    double far = INFINITY;
    for (uint32_t other = 0; other < space->items; other++) {
        double measure =
            metric_measure(space, spacing->embedded + item * width, spacing->embedded + other * width);
        if (measure < far && metric_distance(space, measure) >= space->reach)
            far = measure;
        put(near, other, measure < far);
    }
}

static bool mark_along(const struct spacing *spacing, struct paths *paths, uint32_t item, uint64_t *near)
{
    const struct foothold *sites = spacing->space.travel->sites;
    if (!paths_search(paths, &sites[item], 1, spacing->space.reach))
        return false;
    for (uint32_t other = 0; other < spacing->space.items; other++)
        put(near, other, paths_cost(paths, sites[other]) < spacing->space.reach);
    return true;
}

/* NULL for want of memory. */
static const uint64_t *too_near(struct spacing *spacing, uint32_t item)
{
    if (spacing->too_near[item])
        return spacing->too_near[item];
    uint64_t *near = NEW_ARRAY(uint64_t, spacing->words);
    if (!near || (spacing->space.travel && !(mark_along(spacing, spacing->ways[0], item, near) &&
                                             mark_along(spacing, spacing->ways[1], item, near)))) {
        free(near);
        return NULL;
    }
    if (!spacing->space.travel)
        mark_straight(spacing, item, near);
    for (size_t word = 0; has(spacing->included, item) && word < spacing->words; word++)
        near[word] &= ~spacing->included[word];
    return spacing->too_near[item] = near;
}

static size_t keep_outside(const uint64_t *set, uint32_t *candidates, size_t count)
{
    size_t kept = 0;
    for (size_t at = 0; at < count; at++)
        if (!has(set, candidates[at]))
            candidates[kept++] = candidates[at];
    return kept;
}

static size_t keep_fitting(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count)
{
    struct spacing *spacing = (struct spacing *)self;
    bool are_many = count > spacing->words;
    memset(spacing->blocked, 0, are_many ? spacing->words * sizeof *spacing->blocked : 0);
    for (size_t at = 0; at < set.count; at++) {
        const uint64_t *near = too_near(spacing, set.items[at]);
        self->lacked_memory |= !near;
        if (!near)
            return 0;
        for (size_t word = 0; are_many && word < spacing->words; word++)
            spacing->blocked[word] |= near[word];
        count = are_many ? count : keep_outside(near, candidates, count);
    }
    return are_many ? keep_outside(spacing->blocked, candidates, count) : count;
}

static void release(struct matroid *self)
{
    struct spacing *spacing = (struct spacing *)self;
    for (uint32_t item = 0; spacing->too_near && item < spacing->space.items; item++)
        free(spacing->too_near[item]);
    free((void *)spacing->too_near);
    free(spacing->included);
    free(spacing->blocked);
    free(spacing->embedded);
    paths_free(spacing->ways[0]);
    paths_free(spacing->ways[1]);
}

static bool spacing_init(struct spacing *spacing, const struct objective_spec *space, double distance)
{
    size_t words = space->items / 64 + 1;
    *spacing = (struct spacing){{.keep_fitting = keep_fitting, .release = release, .is_pairwise = true},
                                *space,
                                .words = words,
                                .included = NEW_ARRAY(uint64_t, words),
                                .blocked = NEW_ARRAY(uint64_t, words),
                                .too_near = NEW_ARRAY(uint64_t *, space->items)};
    spacing->space.reach = distance;
    for (size_t way = 0; space->travel && way < 2; way++)
        spacing->ways[way] = paths_new(space->travel->router, way);
    spacing->embedded = space->travel ? NULL : metric_embed_items(&spacing->space);
    return spacing->included && spacing->blocked && spacing->too_near &&
           (spacing->embedded || (spacing->ways[0] && spacing->ways[1]));
}

struct matroid *matroid_spacing(const struct objective_spec *space, double distance,
                                struct item_list included, struct fault *fault)
{
    if (space->travel && space->travel->router->network.table_sites > 0) {
        (void)fail(fault, ERROR_INVALID,
                   "A travel table has no distances between sites, so it cannot space them. Use streets, or "
                   "leave out the spacing.");
        return NULL;
    }
    struct spacing *spacing = NEW(struct spacing);
    if (!spacing || !spacing_init(spacing, space, distance)) {
        matroid_free((struct matroid *)spacing);
        fail_memory(fault);
        return NULL;
    }
    for (size_t at = 0; at < included.count; at++)
        put(spacing->included, included.items[at], true);
    return &spacing->matroid;
}
