/* A dataset's uploads, as its owner sees them. Their sizes are private, so the caller checks the role. */
#ifndef STORE_UPLOAD_RECORDS_H
#define STORE_UPLOAD_RECORDS_H

#include "store/tokens.h"

struct stored_upload {
    int64_t number; /* from 1 in each dataset, and never used again */
    int64_t at;
    uint64_t rows; /* those that are left */
    uint64_t people;
    const char *label; /* these three may be NULL */
    const char *period;
    const char *plan; /* how its file was read, as JSON */
};

typedef bool upload_visitor(void *context, const struct stored_upload *upload, struct fault *fault);

/* Oldest first. */
MUST_CHECK bool store_list_uploads(struct store *store, int64_t dataset, struct page *page,
                                   upload_visitor *visit, void *context, struct fault *fault);

/* A `label` of NULL clears it. Visits the upload as it then is. */
MUST_CHECK bool store_label_upload(struct store *store, const struct caller *caller, int64_t dataset,
                                   int64_t number, const char *label, upload_visitor *visit, void *context,
                                   struct fault *fault);

#endif
