/* Writes the part of a network that lies in a box as GeoJSON, in as much detail as a screen can show.
 *
 * There is a MultiLineString for each kind of road, or for a table a MultiPoint of zones. Where they would be
 * too many to draw, the smallest kinds are left out, and `complete` is false.
 */
#ifndef NETWORKS_DRAWING_H
#define NETWORKS_DRAWING_H

#include "networks/stored.h"
#include "solve/network/paths.h"

/* With `reached`, only what its last search reached. False without memory. */
MUST_CHECK bool drawing_write(const struct stored_network *network, struct bounds box,
                              const struct paths *reached, struct buffer *out);

#endif
