/* Whether a sketch can serve a job: places by the width of their cells, and baskets and ratings by the
 * sketch's check of itself. It reads only the stored sketch, which has been paid for. */
#ifndef SOLVE_SKETCH_FITNESS_H
#define SOLVE_SKETCH_FITNESS_H

#include "solve/sketch/encoding.h"

/* For a job of the sketch's kind whose answer has up to `rank` items. A refusal names the alternative. */
MUST_CHECK bool fitness_check(const struct sketch *sketch, const struct solve_request *request, uint32_t rank,
                              struct fault *fault);

/* Replaces the set's estimated mean by NaN if it could well be ten points out. Fails for want of memory. */
MUST_CHECK bool fitness_doubt_mean(const struct sketch *sketch, const struct objective_spec *objective,
                                   struct item_list set, double *mean, struct fault *fault);

#endif
