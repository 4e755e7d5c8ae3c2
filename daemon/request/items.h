/* Turns the ids in a body into the numbers of a ground set's items. */
#ifndef REQUEST_ITEMS_H
#define REQUEST_ITEMS_H

#include "ingest/ground_set.h"
#include "request/field.h"
#include "solve/matroid/matroid.h"

/* Reads a list of ids, in ascending order and each once. An unknown id is refused with the nearest one. The
 * caller releases the list, also on failure. */
MUST_CHECK bool items_read(const struct field *list, const struct ground_set *set, struct item_list *items,
                           struct fault *fault);

void items_release(struct item_list *items);

#endif
