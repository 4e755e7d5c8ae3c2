#include "solve/survey/region.h"

#include "solve/objective/metric.h"

#include <math.h>
#include <stddef.h>

/* How much wider than the region its frame is when no reach is known. */
static const double USUAL_WIDENING = 4;
/* The share of the region's width by which a point may lie beside it. */
static const double BESIDE = 0.1;

enum {
    MOST_DOUBLINGS = 10
};

static const double DEGREE = M_PI / 180;

/* Takes the numbers below `wrap_below` as 360 more. */
static void measure_axis(struct region *region, const double *coordinates, uint32_t items, uint32_t axis,
                         double wrap_below)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t item = 0; item < items; item++) {
        double value = coordinates[item * region->dimensions + axis];
        value += value < wrap_below ? 360 : 0;
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    region->centre[axis] = items ? low / 2 + high / 2 : 0;
    region->half_width[axis] = items ? high / 2 - low / 2 : 0;
}

struct region region_of(const double *coordinates, uint32_t items, uint32_t dimensions, bool geographic)
{
    struct region region = {dimensions, geographic && dimensions == 2, .centre = {0}};
    for (uint32_t axis = 0; axis < dimensions; axis++)
        measure_axis(&region, coordinates, items, axis, -INFINITY);
    if (!region.geographic || region.half_width[1] <= 90)
        return region;
    struct region across_date_line = region;
    measure_axis(&across_date_line, coordinates, items, 1, 0);
    across_date_line.centre[1] = remainder(across_date_line.centre[1], 360);
    return across_date_line.half_width[1] < region.half_width[1] ? across_date_line : region;
}

/* The length of a unit along this axis, in units of the first. */
static double stretch_of(const struct region *region, uint32_t axis)
{
    return region->geographic && axis == 1 ? fmax(cos(region->centre[0] * DEGREE), 0.01) : 1;
}

static double longest_half(const struct region *region)
{
    double longest = 0;
    for (uint32_t axis = 0; axis < region->dimensions; axis++)
        longest = fmax(longest, region->half_width[axis] * stretch_of(region, axis));
    return longest;
}

double region_margin(const struct region *region, double reach, uint32_t axis)
{
    if (!region->geographic)
        return reach;
    double degrees = fmin(reach / EARTH_RADIUS / DEGREE, 180);
    double polar = fabs(region->centre[0]) + region->half_width[0] + degrees;
    return axis == 0 ? degrees : polar >= 90 ? 180 : fmin(degrees / cos(polar * DEGREE), 180);
}

bool region_frame(const struct region *region, double reach, struct frame *frame)
{
    *frame = (struct frame){region->dimensions, region->geographic, .centre = {0}};
    double needed = reach > 0 ? 0 : USUAL_WIDENING * longest_half(region);
    for (uint32_t axis = 0; reach > 0 && axis < region->dimensions; axis++)
        needed = fmax(needed, (region->half_width[axis] + region_margin(region, reach, axis)) *
                                  stretch_of(region, axis));
    /* Doubling gives the region the same cells whatever the reach. The slack keeps its outermost items
     * inside. */
    double half = 1.001 * longest_half(region);
    for (int doublings = 0; half < needed && doublings < MOST_DOUBLINGS; doublings++)
        half *= 2;
    bool usable = half > 1e-300 && half >= needed;
    for (uint32_t axis = 0; axis < region->dimensions; axis++) {
        frame->centre[axis] = region->centre[axis];
        frame->per_unit[axis] = stretch_of(region, axis) / 2 / half;
        usable = usable && fabs(region->centre[axis]) + half < 1e300;
    }
    return usable;
}

bool region_holds(const struct region *region, const double *point)
{
    for (uint32_t axis = 0; axis < region->dimensions; axis++) {
        double apart = point[axis] - region->centre[axis];
        apart = region->geographic && axis == 1 ? remainder(apart, 360) : apart;
        if (fabs(apart) >
            region->half_width[axis] + 2 * BESIDE * longest_half(region) / stretch_of(region, axis))
            return false;
    }
    return true;
}
