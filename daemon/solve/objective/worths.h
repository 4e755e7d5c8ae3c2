/* What single items are worth to rows of points, where that is above 0. Each worth depends on its own row
 * alone, by promise 1 of objective.h. These fail for want of memory, or once `stop` is set. */
#ifndef SOLVE_OBJECTIVE_WORTHS_H
#define SOLVE_OBJECTIVE_WORTHS_H

#include "solve/objective/objective.h"

struct worth {
    uint32_t row; /* its place in the cohort */
    int32_t gain;
};

/* `take` gets an item's position in `items`. The source's solution is unused. */
MUST_CHECK bool worths_visit(struct objective_source source, struct item_list items,
                             bool (*take)(void *context, size_t at, struct worth worth), void *context);

/* The objective that reaches the same rows, and under which a nearer item is always worth more. */
struct objective_spec worths_graded(const struct objective_spec *spec);

/* For each row, the position of the nearest item, or `items.count` if none is in reach. The first wins a tie.
 */
MUST_CHECK bool worths_nearest(struct objective_source source, struct item_list items, uint32_t *nearest);

#endif
