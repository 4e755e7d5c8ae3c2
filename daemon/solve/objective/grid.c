#include "solve/objective/grid.h"

#include "base/memory.h"
#include "solve/objective/metric.h"
#include "solve/objective/objective.h"

#include <math.h>
#include <stdlib.h>

/* Items lie within 2^29 steps of the centre, and so does the reach. Points stop short of 2^31 from any item.
 */
enum {
    SPAN_BITS = 29
};
static const double EDGE = 0x1p30 + 0x1p28;

/* Up to here, in metres, two terms of the arc's series are exact to 2e-7. */
static const double SHORT_ARC = 500e3;

/* On a narrow grid no point is further from an item, so differences fit 16 bits and the sums of their squares
 * 31, with room for rounding. */
static const double NARROW_WIDTH = 32000, NARROW_REACH = 4096;

static double place_on(const struct grid *grid, const double *embedded, size_t axis)
{
    double place = (embedded[axis] / 2 - grid->centre[axis] / 2) * (2 * grid->steps);
    return place > EDGE ? EDGE : place > -EDGE ? place : -EDGE;
}

static double steps_from_centre(const struct grid *grid, const double *embedded)
{
    double squares = 0;
    for (size_t axis = 0; axis < grid->axes; axis++)
        squares += place_on(grid, embedded, axis) * place_on(grid, embedded, axis);
    return sqrt(squares);
}

void grid_place(const struct grid *grid, const double *embedded, int32_t *numbers, size_t spacing)
{
    if (!grid->narrow) {
        for (size_t axis = 0; axis < grid->axes; axis++)
            numbers[axis * spacing] = (int32_t)lrint(place_on(grid, embedded, axis));
        return;
    }
    double shrink = grid->rim / fmax(grid->rim, steps_from_centre(grid, embedded));
    for (size_t axis = 0; axis < grid->axes; axis += 2) {
        long low = lrint(shrink * place_on(grid, embedded, axis));
        long high = axis + 1 < grid->axes ? lrint(shrink * place_on(grid, embedded, axis + 1)) : 0;
        numbers[axis / 2 * spacing] = (int32_t)(high * (UINT16_MAX + 1) + (uint16_t)low);
    }
}

static void lay_over_items(struct grid *grid, const struct objective_spec *spec, const double *embedded)
{
    double span = fmax(metric_embedded_reach(spec), 1e-280);
    for (size_t axis = 0; axis < grid->axes && spec->items > 0; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t item = 0; item < spec->items; item++) {
            low = fmin(low, embedded[item * grid->axes + axis]);
            high = fmax(high, embedded[item * grid->axes + axis]);
        }
        grid->centre[axis] = low / 2 + high / 2;
        span = fmax(span, high / 2 - low / 2);
    }
    grid->steps = ldexp(1, SPAN_BITS - 1 - ilogb(span));
}

static void narrow_if_fine_enough(struct grid *grid, const struct objective_spec *spec,
                                  const double *embedded)
{
    if (grid->axes < MANY_AXES || grid->absolute || spec->type != OBJECTIVE_FACILITY)
        return;
    double reach = metric_embedded_reach(spec) * grid->steps, furthest = 0;
    for (size_t item = 0; item < spec->items; item++)
        furthest = fmax(furthest, steps_from_centre(grid, embedded + item * grid->axes));
    double rim = furthest + 1.01 * reach, shrink = NARROW_WIDTH / (furthest + rim);
    grid->narrow = reach > 0 && reach * shrink >= NARROW_REACH;
    if (!grid->narrow)
        return;
    grid->dimensions = (grid->axes + 1) / 2;
    grid->rim = rim * shrink;
    grid->steps *= shrink;
}

static void set_falloff(struct grid *grid, enum falloff falloff, double first, double second)
{
    grid->falloff = falloff;
    /* Finite, so that a distance of 0 never meets an infinite slope. */
    grid->first = (float)fmin(first, 1e30);
    grid->second = (float)fmin(second, 1e30);
}

static void choose_falloff(struct grid *grid, const struct objective_spec *spec)
{
    double steps = grid->steps, reach = metric_embedded_reach(spec) * steps;
    if (spec->type == OBJECTIVE_RADIUS) {
        /* A point on the rim stays inside, whichever way the grid and the floats round it. */
        double rim = reach * (1 + 0x1p-22) + (grid->absolute ? grid->dimensions : sqrt(grid->dimensions));
        set_falloff(grid, FALLOFF_STEP, grid->absolute ? rim : rim * rim, 0);
    } else if (spec->metric == METRIC_HAVERSINE) {
        double per_radian = GAIN_ONE * (EARTH_RADIUS / spec->reach);
        if (spec->reach > SHORT_ARC)
            set_falloff(grid, FALLOFF_ARC, 2 * per_radian, 0.5 / steps);
        else
            set_falloff(grid, FALLOFF_ROOT, per_radian / steps, per_radian / steps / steps / steps / 24);
    } else if (spec->metric == METRIC_COSINE) {
        set_falloff(grid, FALLOFF_LINEAR, GAIN_ONE / (2 * spec->reach * steps * steps), 0);
    } else {
        set_falloff(grid, grid->absolute ? FALLOFF_LINEAR : FALLOFF_ROOT, GAIN_ONE / reach, 0);
    }
}

bool grid_init(struct grid *grid, const struct objective_spec *spec)
{
    size_t dimensions = metric_dimensions(spec);
    *grid = (struct grid){
        .dimensions = (uint32_t)dimensions,
        .axes = (uint32_t)dimensions,
        .absolute = spec->metric == METRIC_L1,
        .centre = NEW_ARRAY(double, dimensions),
        .sites = array_new(spec->items, dimensions * sizeof(int32_t)),
    };
    AUTO_FREE double *embedded = metric_embed_items(spec);
    if (!grid->centre || !grid->sites || !embedded)
        return false;
    lay_over_items(grid, spec, embedded);
    narrow_if_fine_enough(grid, spec, embedded);
    choose_falloff(grid, spec);
    for (size_t item = 0; item < spec->items; item++)
        grid_place(grid, embedded + item * dimensions, grid->sites + item * grid->dimensions, 1);
    return true;
}

void grid_release(struct grid *grid)
{
    free(grid->centre);
    free(grid->sites);
}
