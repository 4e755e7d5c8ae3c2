/* The constraint that no two chosen items are closer than a distance, unless both are included. It is no true
 * matroid. On streets it is the shorter of the two ways between them. */
#ifndef SOLVE_SPACING_H
#define SOLVE_SPACING_H

#include "solve/request.h"

/* Of `space` it reads the items' positions, the metric and the travel, which must outlive the constraint. */
struct matroid *matroid_spacing(const struct objective_spec *space, double distance,
                                struct item_list included, struct fault *fault);

#endif
