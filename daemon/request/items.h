/* Turns the ids in a body into the numbers of a ground set's items. */
#ifndef REQUEST_ITEMS_H
#define REQUEST_ITEMS_H

#include "items/ground_set.h"
#include "request/field.h"
#include "solve/matroid/matroid.h"

/* Reads a list of ids, in its own order, so that the solver can say which entry it means; or an object's
 * `where`. An unknown id is refused with the nearest one. The caller releases the list, also on failure. */
MUST_CHECK bool items_read(const struct field *list, const struct ground_set *set, struct item_list *items,
                           struct fault *fault);

/* Sorts a list from items_read(), and drops its repeats. */
void items_make_distinct(struct item_list *items);

/* For a list that is sorted. */
bool items_hold(struct item_list items, uint32_t item);

/* A new list, sorted and distinct. Fails for want of memory. */
MUST_CHECK bool items_unite(struct item_list one, struct item_list other, struct item_list *both);

void items_release(struct item_list *items);

#endif
