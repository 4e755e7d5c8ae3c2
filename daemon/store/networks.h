/* Named networks, as packed bytes with a summary in JSON. A network never changes. */
#ifndef STORE_NETWORKS_H
#define STORE_NETWORKS_H

#include "store/tokens.h"

/* ERROR_CONFLICT if the name holds other bytes. `created` is false if it holds the same. */
MUST_CHECK bool store_put_network(struct store *store, const struct caller *caller, const char *name,
                                  const char *summary, struct span packed, bool *created,
                                  struct fault *fault);

/* ERROR_CONFLICT while a job needs it. */
MUST_CHECK bool store_delete_network(struct store *store, const struct caller *caller, const char *name,
                                     struct fault *fault);

/* No two networks ever have the same id. Appends to `summary`, unless that is NULL. */
MUST_CHECK bool store_find_network(struct store *store, const char *name, int64_t *id, struct buffer *summary,
                                   struct fault *fault);

/* Appends the packed bytes. */
MUST_CHECK bool store_read_network(struct store *store, int64_t id, struct buffer *packed,
                                   struct fault *fault);

/* Their summaries, by name. */
MUST_CHECK bool store_list_networks(struct store *store, struct page *page, struct fault *fault);

#endif
