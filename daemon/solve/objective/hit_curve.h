/* The arithmetic of `coverage`, `proportional` and `cut`. Each values a row by its "hits": how many of its
 * items are in the set. `cut` is `coverage` with a cap of 1, less 1 if every entry is a hit. */
#ifndef SOLVE_OBJECTIVE_HIT_CURVE_H
#define SOLVE_OBJECTIVE_HIT_CURVE_H

#include "proto/limits.h"
#include "solve/request.h"

struct hit_curve {
    bool is_cut;
    uint32_t cap;
    double steps[LIMIT_RANK + 1]; /* what one more hit adds to so many; 0 from the cap on */
};

void hit_curve_init(struct hit_curve *curve, const struct objective_spec *spec);

/* `size` counts all of the row's entries, also those that name no item of the job. */
double hit_curve_value(const struct hit_curve *curve, uint32_t hits, uint32_t size);

/* For a row of which `held` entries are each a hit with the chance in `levels`, writes held + 1 slopes: what
 * each of those adds to the others, and then what any further entry would add. */
void hit_curve_slopes(const struct hit_curve *curve, const double *levels, uint32_t held, uint32_t size,
                      double *slopes, double *scratch);

/* The numbers of scratch that this takes. */
size_t hit_curve_scratch(const struct hit_curve *curve, uint32_t held);

#endif
