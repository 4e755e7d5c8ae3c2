/* Where a sketch expects people before it has counted any: at its sites, and along the network that it names.
 */
#ifndef SOLVE_SKETCH_GUIDES_H
#define SOLVE_SKETCH_GUIDES_H

#include "solve/sketch/sketch.h"

/* For a request with a network: its sites, and then a table's zones, or points at equal steps along the
 * streets of the sites' region. The caller frees them; NULL for want of memory. */
double *guides_of(const struct sketch_request *request, uint32_t *count);

#endif
