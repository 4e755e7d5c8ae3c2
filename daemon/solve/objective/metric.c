#include "solve/objective/metric.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Decimals such as 0.3 - 0.1 should lie within a radius of 0.2, whichever way they round. */
static const double RADIUS_TOLERANCE = 1e-12;

uint32_t metric_dimensions(const struct objective_spec *spec)
{
    return spec->dimensions + (spec->metric == METRIC_HAVERSINE || spec->metric == METRIC_COSINE);
}

static void embed_place(const double *degrees, double *embedded)
{
    double latitude = degrees[0] * (M_PI / 180), longitude = degrees[1] * (M_PI / 180);
    embedded[0] = cos(latitude) * cos(longitude);
    embedded[1] = cos(latitude) * sin(longitude);
    embedded[2] = sin(latitude);
}

static void embed_direction(const double *vector, uint32_t dimensions, double *embedded)
{
    double largest = 0, squares = 0;
    for (uint32_t axis = 0; axis < dimensions; axis++)
        largest = fabs(vector[axis]) > largest ? fabs(vector[axis]) : largest;
    for (uint32_t axis = 0; axis < dimensions; axis++) {
        embedded[axis] = largest > 0 ? vector[axis] / largest : 0;
        squares += embedded[axis] * embedded[axis];
    }
    double shrink = largest > 0 ? 1 / sqrt(squares) : 0;
    for (uint32_t axis = 0; axis < dimensions; axis++)
        embedded[axis] *= shrink;
    embedded[dimensions] = largest == 0;
}

void metric_embed(const struct objective_spec *spec, const double *coordinates, double *embedded)
{
    if (spec->metric == METRIC_HAVERSINE)
        embed_place(coordinates, embedded);
    else if (spec->metric == METRIC_COSINE)
        embed_direction(coordinates, spec->dimensions, embedded);
    else
        memcpy(embedded, coordinates, spec->dimensions * sizeof *embedded);
}

double *metric_embed_items(const struct objective_spec *spec)
{
    size_t dimensions = metric_dimensions(spec);
    double *embedded = array_new(spec->items, dimensions * sizeof *embedded);
    for (size_t item = 0; embedded && item < spec->items; item++)
        metric_embed(spec, spec->coordinates + item * spec->dimensions, embedded + item * dimensions);
    return embedded;
}

double metric_embedded_reach(const struct objective_spec *spec)
{
    if (spec->metric == METRIC_HAVERSINE)
        return 2 * sin(fmin(spec->reach / EARTH_RADIUS, M_PI) / 2);
    return spec->metric == METRIC_COSINE ? sqrt(2 * fmin(spec->reach, 2)) : spec->reach;
}

/* In units of the reach, an l2 square that overflows or underflows changes no agent's value. */
static double unit_of(const struct objective_spec *spec)
{
    return spec->metric != METRIC_L2 ? 1 : spec->reach > 1e-300 ? spec->reach : 1e-300;
}

static double term_of(const struct objective_spec *spec, double apart)
{
    return spec->metric == METRIC_L1 ? fabs(apart) : apart * apart;
}

double metric_measure(const struct objective_spec *spec, const double *one, const double *other)
{
    double per_unit = 1 / unit_of(spec), measure = 0;
    size_t axis = metric_dimensions(spec);
    /* Four terms at a time, or each addition would wait for the one before. */
    for (; axis >= 4; axis -= 4) {
        double terms[4];
        for (size_t at = 0; at < 4; at++)
            terms[at] = term_of(spec, (one[axis - 4 + at] - other[axis - 4 + at]) * per_unit);
        measure += (terms[0] + terms[2]) + (terms[1] + terms[3]);
    }
    while (axis-- > 0)
        measure += term_of(spec, (one[axis] - other[axis]) * per_unit);
    return measure;
}

double metric_distance(const struct objective_spec *spec, double measure)
{
    switch (spec->metric) {
    case METRIC_HAVERSINE:
        return 2 * EARTH_RADIUS * asin(fmin(1, sqrt(measure) / 2));
    case METRIC_L2:
        return sqrt(measure) * unit_of(spec);
    case METRIC_COSINE:
        return measure / 2;
    default:
        return measure;
    }
}

double metric_worth(const struct objective_spec *spec, double distance)
{
    if (spec->type == OBJECTIVE_RADIUS)
        return distance / spec->reach <= 1 + RADIUS_TOLERANCE;
    return fmax(0, 1 - distance / spec->reach);
}
