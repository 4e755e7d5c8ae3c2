/* Stores networks, and opens one by its name: the catalogue's cache holds it for as long as the view is open.
 */
#ifndef DATA_NETWORK_VIEW_H
#define DATA_NETWORK_VIEW_H

#include "data/catalogue.h"
#include "networks/stored.h"

struct network_view {
    const struct stored_network *network;
    char name[NAME_SIZE];
    int64_t version;
    struct cache_entry *cached;
};

/* ERROR_NOT_FOUND if there is none. */
MUST_CHECK bool network_view_open(struct catalogue *catalogue, const char *name, struct network_view *view,
                                  struct fault *fault);

/* Accepts a zeroed view. */
void network_view_release(struct network_view *view);

/* Adds the network's summary to `answer`, and stores it unless `created` is NULL. */
MUST_CHECK bool network_store(struct catalogue *catalogue, const struct caller *caller, const char *name,
                              const struct stored_network *network, json_t *answer, bool *created,
                              struct fault *fault);

#endif
