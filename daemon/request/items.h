/* Turns the ids in a body into the numbers of a ground set's items. */
#ifndef REQUEST_ITEMS_H
#define REQUEST_ITEMS_H

#include "items/ground_set.h"
#include "request/field.h"
#include "solve/matroid/matroid.h"

/* Reads a list of ids, in its own order, so that the solver can say which entry it means. An unknown id is
 * refused with the nearest one. The caller releases the list, also on failure. */
MUST_CHECK bool items_read(const struct field *list, const struct ground_set *set, struct item_list *items,
                           struct fault *fault);

/* Sorts a list from items_read(), and drops its repeats. */
void items_make_distinct(struct item_list *items);

void items_release(struct item_list *items);

#endif
