/* Orders points along a Z-shaped curve, so that neighbours in the order are near in space. It affects only
 * speed. */
#ifndef SOLVE_OBJECTIVE_CURVE_H
#define SOLVE_OBJECTIVE_CURVE_H

#include "solve/objective/objective.h"

enum {
    CURVE_BITS = 30
};

/* Sorts by so many of the highest bits, and may move the array. Fails for want of memory. */
MUST_CHECK bool curve_sort(uint64_t **entries, uint32_t count);

/* The places in `rows`, in the curve's order, in linear time. The caller frees it; NULL for want of memory.
 */
uint32_t *curve_order(const struct objective_spec *spec, struct cohort rows);

#endif
