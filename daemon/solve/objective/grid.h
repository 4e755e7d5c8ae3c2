/* Embedded points as 32-bit integers, for the kernels. The grid depends on the ground set and the objective
 * alone, so a point's place on it says nothing of other points. Its step is at most 2^-29 of the items'
 * extent or of twice the reach, whichever is larger: 0.1 mm for a city, and 2.4 cm for the whole earth.
 *
 * Long vectors get a "narrow" grid of 16-bit integers, two to a number, if its step is at most 2^-12 of the
 * reach.
 */
#ifndef SOLVE_OBJECTIVE_GRID_H
#define SOLVE_OBJECTIVE_GRID_H

#include "solve/request.h"

enum {
    /* From here on, boxes rule out few points, and a distance costs more than a look in memory. */
    MANY_AXES = 16
};

/* How a worth, in gain units, falls with the measure m on the grid. */
enum falloff {
    FALLOFF_STEP,   /* whole while m <= first */
    FALLOFF_LINEAR, /* by first * m */
    FALLOFF_ROOT,   /* by sqrt(m) (first + second * m), where the second term turns a short chord into its arc
                     */
    FALLOFF_ARC,    /* by first * asin(second * sqrt(m)), for a reach at which that is not enough */
};

struct grid {
    uint32_t dimensions; /* the numbers of a point */
    bool absolute;       /* the measure sums absolute differences, not squares */
    enum falloff falloff;
    float first, second;

    uint32_t axes; /* of an embedded point */
    bool narrow;
    double rim; /* on a narrow grid, no point is further from the centre */
    double
        steps; /* to a unit of embedded length; unless narrow a power of two, to keep whole numbers exact */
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
