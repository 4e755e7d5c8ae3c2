/* Says whether any of many places lies within a distance of a given one, without trying them all. */
#ifndef ITEMS_NEARBY_H
#define ITEMS_NEARBY_H

#include "items/ground_set.h"

struct nearby;

/* Of the items that have a place. NULL when memory runs out. */
MUST_CHECK struct nearby *nearby_new(const struct ground_set *set, double metres);
bool nearby_any(const struct nearby *nearby, double lat, double lon);
void nearby_free(struct nearby *nearby);

#endif
