/* Appends rows to a dataset, all of them or none.
 *
 * Each full block is staged in a short transaction of its own, so that an upload holds neither memory nor the
 * database while it arrives. Nothing reads those blocks until one last transaction commits the upload.
 */
#ifndef STORE_UPLOAD_H
#define STORE_UPLOAD_H

#include "base/row.h"
#include "store/datasets.h"

enum upload_mode {
    UPLOAD_STREAMED,
    UPLOAD_DRY_RUN, /* writes nothing */
    UPLOAD_INLINE   /* stays in memory until store_accept_job() commits it with its job */
};

struct upload;

/* `batch` may be NULL. The dataset may be a draft if the rows are inline. */
MUST_CHECK struct upload *upload_begin(struct store *store, const struct stored_dataset *dataset,
                                       enum upload_mode mode, const char *batch, struct fault *fault);

struct row_sink upload_sink(struct upload *upload);

/* For rows that are not inline. They are a `duplicate`, and add nothing, if the dataset has had the same rows
 * in one upload: under the same batch or, if this upload names none, under any. */
MUST_CHECK bool upload_commit(struct upload *upload, const struct caller *caller, bool *duplicate,
                              struct fault *fault);

/* Inline rows must be the dataset's first, or the same as an earlier upload's. ERROR_CONFLICT if they are
 * not. */
MUST_CHECK bool upload_check_inline(const struct upload *upload, struct fault *fault);

/* Removes whatever was staged and not committed. Accepts NULL. */
void upload_free(struct upload *upload);

#endif
