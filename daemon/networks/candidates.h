/* Makes a ground set of places along a network's streets, where one can stop.
 *
 * No two are nearer than `spacing` metres in a straight line, and every such street is within about that of
 * one. Corners of named streets come first, then the rest of those streets, and then all others.
 */
#ifndef NETWORKS_CANDIDATES_H
#define NETWORKS_CANDIDATES_H

#include "items/ground_set.h"
#include "networks/stored.h"

MUST_CHECK struct ground_set *candidates_along(const struct stored_network *network, double spacing,
                                               struct fault *fault);

#endif
