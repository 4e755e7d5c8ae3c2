/* A ground set, or some of its items, which stays in memory until the view is released. */
#ifndef DATA_ITEM_VIEW_H
#define DATA_ITEM_VIEW_H

#include "data/catalogue.h"
#include "items/ground_set.h"

struct item_view {
    const struct ground_set *set;
    uint32_t *items; /* NULL for all of them */
    size_t count;
    struct json_t *notes; /* what an answer says of its items, as items/writer.h takes it; or NULL */
    int64_t generation;   /* of a stored ground set */

    struct cache_entry *cached; /* one of these keeps `set` alive */
    struct ground_set *owned;
};

/* All of a stored ground set. On failure there is nothing to release. */
MUST_CHECK bool item_view_open(struct catalogue *catalogue, const char *name, struct item_view *view,
                               struct fault *fault);

/* Narrows the view to the items of a stored selection or figure: first the new ones, then the closed, then
 * the kept. `details` may be NULL. A zeroed view gets the bare ids. */
MUST_CHECK bool item_view_select(struct item_view *view, const char *answer, const char *details,
                                 struct fault *fault);

/* Does nothing to a zeroed view. */
void item_view_release(struct item_view *view);

#endif
