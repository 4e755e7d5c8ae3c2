/* Ground sets and networks, by name, as the bytes that were packed. Neither ever changes. A name that is
 * deleted and stored again has a later version. */
#ifndef STORE_PUBLIC_FILES_H
#define STORE_PUBLIC_FILES_H

#include "store/tokens.h"

enum file_kind {
    FILE_GROUND_SET,
    FILE_NETWORK,
    FILE_KIND_COUNT
};

struct public_file {
    enum file_kind kind;
    const char *name;
    int64_t version;
};

/* ERROR_CONFLICT if the name holds other bytes. `created` is false if it holds the same. */
MUST_CHECK bool store_put_ground_set(struct store *store, const struct caller *caller, const char *name,
                                     uint32_t items, struct span packed, bool *created, struct fault *fault);
MUST_CHECK bool store_put_network(struct store *store, const struct caller *caller, const char *name,
                                  const char *summary, struct span packed, bool *created,
                                  struct fault *fault);

/* ERROR_CONFLICT while a job needs it. An analyst may delete only a ground set of their own, on which no
 * other token has run a job. */
MUST_CHECK bool store_delete_file(struct store *store, const struct caller *caller, enum file_kind kind,
                                  const char *name, struct fault *fault);

/* Sets its `version`. */
MUST_CHECK bool store_find_file(struct store *store, struct public_file *file, struct fault *fault);

/* Appends the packed bytes of that version. */
MUST_CHECK bool store_read_file(struct store *store, struct public_file file, struct buffer *packed,
                                struct fault *fault);

/* By name, as the contract shows them. */
MUST_CHECK bool store_list_files(struct store *store, enum file_kind kind, struct page *page,
                                 struct fault *fault);

/* Appends a network's entry in that list. */
MUST_CHECK bool store_describe_network(struct store *store, const char *name, struct buffer *summary,
                                       struct fault *fault);

#endif
