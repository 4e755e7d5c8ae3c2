/* A sketch of baskets or ratings pays to find out how well it serves. It takes the sets that it would itself
 * suggest, and counts what they are truly worth. */
#ifndef SOLVE_SKETCH_SELF_CHECK_H
#define SOLVE_SKETCH_SELF_CHECK_H

#include "solve/privacy/curator.h"
#include "solve/sketch/encoding.h"

/* Of the epsilon that is left when the votes are counted. */
#define SELF_CHECK_SHARE 0.2

/* Fills in the sketch's checks, for all that the curator has left. `max_value` is 0 for baskets. */
MUST_CHECK bool self_check(struct sketch *sketch, double max_value, struct curator *curator,
                           struct solve_control *control);

#endif
