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

/* The distance from an embedded point to the nearest of `set`, which is not empty. */
double metric_nearest(const struct objective_spec *spec, const double *embedded_items, struct item_list set,
                      const double *point);

double metric_worth(const struct objective_spec *spec, double distance);

#endif
