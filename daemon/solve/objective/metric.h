/* The four metrics in double precision, and what `facility` and `radius` make of a distance.
 *
 * Each metric is embedded so that distance rises with a "measure": the sum over the embedded coordinates of
 * the absolute differences (l1) or of their squares (the rest). Places go on the unit sphere, so that neither
 * the date line nor a pole is special. For cosine, vectors go on the unit sphere too, and a zero vector on an
 * axis of its own.
 */
#ifndef SOLVE_OBJECTIVE_METRIC_H
#define SOLVE_OBJECTIVE_METRIC_H

#include "proto/limits.h"
#include "solve/request.h"

#define EARTH_RADIUS 6371008.8

enum {
    LIMIT_EMBEDDED = LIMIT_COORDINATES + 1
};

uint32_t metric_dimensions(const struct objective_spec *spec);
void metric_embed(const struct objective_spec *spec, const double *coordinates, double *embedded);

/* Every item, embedded. The caller frees it; NULL for want of memory. */
double *metric_embed_items(const struct objective_spec *spec);

/* The objective's reach as a length between embedded points. */
double metric_embedded_reach(const struct objective_spec *spec);

/* The measure between two embedded points, and the distance that it stands for. */
double metric_measure(const struct objective_spec *spec, const double *one, const double *other);
double metric_distance(const struct objective_spec *spec, double measure);

double metric_worth(const struct objective_spec *spec, double distance);

#endif
