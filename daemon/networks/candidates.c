#include "networks/candidates.h"

#include "base/memory.h"
#include "items/ground_set_parts.h"
#include "proto/limits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TRIES_PER_SPACING = 8,
    MOST_TRIES = 200 * LIMIT_ITEMS
};

struct placing {
    const struct stored_network *network;
    double spacing;
    struct ground_set *set;
    size_t place_capacity;
    struct buffer text;

    /* A grid of cells that are at least `spacing` wide, each with a list of its candidates. */
    double cell_degrees[2];
    struct names cells;
    uint32_t *last_in_cell, *earlier; /* a candidate's number + 1, or 0 */
    uint32_t last_near;               /* likewise: the next place is likely to be near the same one */
};

static void placing_release(struct placing *placing)
{
    ground_set_free(placing->set);
    buffer_release(&placing->text);
    names_release(&placing->cells);
    free(placing->last_in_cell);
    free(placing->earlier);
}

static bool is_near(struct placing *placing, const double place[2], uint32_t other)
{
    placing->last_near = other;
    return other && metres_between(place, &placing->set->places[2 * (size_t)(other - 1)]) < placing->spacing;
}

static bool is_crowded(struct placing *placing, const double place[2], const long cell[2])
{
    if (is_near(placing, place, placing->last_near))
        return true;
    for (long at = 0; at < 9; at++) {
        long beside[2] = {cell[0] + at / 3 - 1, cell[1] + at % 3 - 1};
        uint32_t found = names_find(&placing->cells, (struct span){(const char *)beside, sizeof beside});
        for (uint32_t other = found == NO_NAME ? 0 : placing->last_in_cell[found]; other;
             other = placing->earlier[other - 1])
            if (is_near(placing, place, other))
                return true;
    }
    return false;
}

static bool put_attribute(struct ground_set *set, const char *name, struct span value)
{
    uint32_t column = sheet_column(&set->attributes, span_of(name));
    return column != NO_NAME && sheet_put(&set->attributes, column, set->ids.count - 1, value);
}

static bool refuse_spacing(struct fault *fault)
{
    return fail_at(fault, ERROR_INVALID, "/spacing",
                   "That gives more than the %d items that a ground set may hold. Choose a wider `spacing`.",
                   LIMIT_ITEMS);
}

/* `crossing` is the name of another street that meets it there, or 0. */
static bool try_place(struct placing *placing, uint32_t segment, double share, uint32_t crossing,
                      struct fault *fault)
{
    const struct stored_network *network = placing->network;
    struct ground_set *set = placing->set;
    uint32_t item = set->ids.count;
    if (!RESERVE(set->places, placing->place_capacity, 2 * (size_t)item + 2))
        return fail_memory(fault);
    double *place = &set->places[2 * (size_t)item];
    long cell[2];
    segment_place(&network->graph, segment, share, place);
    for (size_t axis = 0; axis < 2; axis++) {
        place[axis] = round(place[axis] * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
        cell[axis] = lround(floor(place[axis] / placing->cell_degrees[axis]));
    }
    if (is_crowded(placing, place, cell))
        return true;
    if (item == LIMIT_ITEMS)
        return refuse_spacing(fault);

    struct street street = network->streets[segment];
    char id[16];
    snprintf(id, sizeof id, "c%u", item + 1);
    placing->text.length = 0;
    uint32_t found = names_add(&placing->cells, (struct span){(const char *)cell, sizeof cell});
    if (found == NO_NAME || names_add(&set->ids, span_of(id)) == NO_NAME ||
        !buffer_print(&placing->text, "%s%s%s",
                      street.name ? names_get(&network->names, street.name).bytes : "Unnamed ",
                      crossing                   ? " & "
                      : street.name              ? ""
                      : street.road == ROAD_PATH ? "path"
                                                 : "street",
                      names_get(&network->names, crossing).bytes) ||
        !put_attribute(set, "name", span_of(placing->text.bytes)) ||
        !put_attribute(set, "road", span_of(ROAD_NAMES[street.road])))
        return fail_memory(fault);
    placing->earlier[item] = placing->last_in_cell[found];
    placing->last_in_cell[found] = item + 1;
    return true;
}

static bool place_at_corners(struct placing *placing, struct fault *fault)
{
    const struct network *graph = &placing->network->graph;
    AUTO_FREE uint32_t *name_at = NEW_ARRAY(uint32_t, graph->nodes);
    bool done = name_at || fail_memory(fault);
    for (uint32_t at = 0; done && at < 2 * graph->segment_count; at++) {
        struct street street = placing->network->streets[at / 2];
        uint32_t *met = &name_at[at % 2 ? graph->segments[at / 2].to : graph->segments[at / 2].from];
        if (!street.name || street.no_stopping || street.road == ROAD_PATH)
            continue;
        done = !*met || *met == street.name || try_place(placing, at / 2, at % 2, *met, fault);
        *met = street.name;
    }
    return done;
}

static bool place_along(struct placing *placing, bool named, struct fault *fault)
{
    const struct network *graph = &placing->network->graph;
    double tries = 0;
    for (uint32_t at = 0; at < graph->segment_count; at++) {
        struct street street = placing->network->streets[at];
        if (street.no_stopping || (street.name != 0) != named)
            continue;
        double steps = segment_metres(graph, at) * TRIES_PER_SPACING / placing->spacing;
        if ((tries += steps) > MOST_TRIES)
            return refuse_spacing(fault);
        for (uint32_t step = 0, last = (uint32_t)steps + 1; step <= last; step++)
            if (!try_place(placing, at, (double)step / last, 0, fault))
                return false;
    }
    return true;
}

struct ground_set *candidates_along(const struct stored_network *network, double spacing, struct fault *fault)
{
    struct bounds bounds = network_bounds(&network->graph);
    double degrees = spacing / METRES_PER_DEGREE;
    AUTO(placing_release)
    struct placing placing = {
        network,
        spacing,
        .set = NEW(struct ground_set),
        .cell_degrees = {degrees, degrees / cos(fmax(-bounds.low[0], bounds.high[0]) * M_PI / 180)},
        .last_in_cell = NEW_ARRAY(uint32_t, LIMIT_ITEMS),
        .earlier = NEW_ARRAY(uint32_t, LIMIT_ITEMS),
    };
    bool done =
        ((placing.set && placing.last_in_cell && placing.earlier) || fail_memory(fault)) &&
        (!network->streets || (place_at_corners(&placing, fault) && place_along(&placing, true, fault) &&
                               place_along(&placing, false, fault))) &&
        (placing.set->ids.count ||
         fail(fault, ERROR_INVALID, "This network has no street on which one can stop. %s",
              network->streets ? "It is all motorways, bridges and tunnels." : "It is a table."));
    struct ground_set *set = done ? placing.set : NULL;
    placing.set = done ? NULL : placing.set;
    return set;
}
