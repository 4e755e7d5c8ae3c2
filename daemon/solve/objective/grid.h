/* Embedded points as 32-bit integers, for the kernels. The grid depends on the ground set and the objective
 * alone, so a point's place on it says nothing of other points. Its step is at most 2^-29 of the items'
 * extent or of twice the reach, whichever is larger: 0.1 mm for a city, and 2.4 cm for the whole earth.
 */
#ifndef SOLVE_OBJECTIVE_GRID_H
#define SOLVE_OBJECTIVE_GRID_H

#include "solve/request.h"

/* How a worth, in gain units, falls with the measure m on the grid. */
enum falloff {
    FALLOFF_STEP,   /* whole while m <= first */
    FALLOFF_LINEAR, /* by first * m */
    FALLOFF_ROOT,   /* by sqrt(m) (first + second * m), where the second term turns a short chord into its arc
                     */
    FALLOFF_ARC,    /* by first * asin(second * sqrt(m)), for a reach at which that is not enough */
};

struct grid {
    uint32_t dimensions;
    bool absolute; /* the measure sums absolute differences, not squares */
    enum falloff falloff;
    float first, second;

    double steps; /* to a unit of embedded length; a power of two, which keeps whole numbers exact */
    double *centre;
    int32_t *sites; /* `dimensions` numbers for each item */
};

/* Release it also after a failure. */
MUST_CHECK bool grid_init(struct grid *grid, const struct objective_spec *spec);
void grid_release(struct grid *grid);

/* Writes a point's numbers `spacing` apart. A point far beyond every item's reach is brought nearer, but not
 * into it. */
void grid_place(const struct grid *grid, const double *embedded, int32_t *numbers, size_t spacing);

#endif
