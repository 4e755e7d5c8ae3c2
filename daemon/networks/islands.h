/* Drops the streets on which people would be stranded, such as a courtyard's paths. */
#ifndef NETWORKS_ISLANDS_H
#define NETWORKS_ISLANDS_H

#include "networks/stored.h"

/* A piece is a set of streets that can all be reached from each other, one-way streets obeyed. The longest is
 * kept, and so is any other that is long enough to be a district of its own. False without memory. */
MUST_CHECK bool islands_drop(struct stored_network *network);

#endif
