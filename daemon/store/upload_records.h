/* A dataset's uploads, as its owner sees them. Their sizes are private, so the caller checks the role. */
#ifndef STORE_UPLOAD_RECORDS_H
#define STORE_UPLOAD_RECORDS_H

#include "store/tokens.h"

/* Oldest first, as the contract shows them. */
MUST_CHECK bool store_list_uploads(struct store *store, int64_t dataset, struct page *page,
                                   struct fault *fault);

/* A `label` of NULL clears it. Appends the upload as it then is. */
MUST_CHECK bool store_label_upload(struct store *store, const struct caller *caller, int64_t dataset,
                                   int64_t number, const char *label, struct buffer *upload,
                                   struct fault *fault);

#endif
