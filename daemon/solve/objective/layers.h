/* The closed form of the multilinear extension for one block of points, in integers: for each point, the
 * distribution of the best worth among the items drawn. Items that can no longer be anyone's best are
 * forgotten.
 */
#ifndef SOLVE_OBJECTIVE_LAYERS_H
#define SOLVE_OBJECTIVE_LAYERS_H

#include "solve/objective/kernels.h"

struct layers {
    struct layer *list;
    size_t count;
    size_t capacity;
};

/* The share of the draws without an item that have it after a rise from `before` to `after`. */
static inline double share_of_rise(double before, double after)
{
    return before < 1 ? (after - before) / (1 - before) : 0;
}

/* The empty solution, in which the best worth is surely 0. Starts from a zeroed or a used struct. */
MUST_CHECK bool layers_clear(struct layers *layers);

/* The item, of these worths, is now drawn in `share` of the cases in which it was not. */
MUST_CHECK bool layers_raise(struct layers *layers, const struct kernels *kernels, uint32_t item,
                             const int32_t *worths, double share);

/* For one point: `share` of this worth's expected excess over the best item drawn. */
int32_t layers_gain(const struct layers *layers, size_t lane, int32_t worth, double share);

/* A worth, in gain units, up to which no point gains anything. */
int32_t layers_floor(const struct layers *layers);

#endif
