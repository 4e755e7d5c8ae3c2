/* Appends rows to a dataset, all of them or none.
 *
 * Each full block is staged in a short transaction of its own, so that an upload holds neither memory nor the
 * database while it arrives. Nothing reads those blocks until one last transaction commits the upload.
 */
#ifndef STORE_UPLOAD_H
#define STORE_UPLOAD_H

#include "base/row.h"
#include "store/datasets.h"
#include "store/rows.h"

/* The solver numbers rows and entries with 32 bits, and adds up the gains of all people in 64. */
#define DATASET_MOST_ROWS UINT64_C(4000000000)
#define DATASET_MOST_PEOPLE UINT64_C(200000000000)

enum upload_mode {
    UPLOAD_STREAMED,
    UPLOAD_DRY_RUN, /* writes nothing */
    UPLOAD_INLINE   /* stays in memory until store_accept_job() commits it with its job */
};

struct upload;

/* `batch` may be NULL. The dataset may be a draft if the rows are inline. */
MUST_CHECK struct upload *upload_begin(struct store *store, const struct stored_dataset *dataset,
                                       enum upload_mode mode, const char *batch, struct fault *fault);

struct upload_terms {
    const char *label, *period; /* either may be NULL; the label must last until the commit */
    int64_t replaced;           /* the upload of that period that goes at the commit; or WHOLE_PERIOD, or 0 */
};

/* Before the first row. The terms must be valid: use upload_terms_read(). `kept` is what the dataset will
 * hold beside this upload. */
MUST_CHECK bool upload_set_terms(struct upload *upload, struct upload_terms terms, struct row_extent *kept,
                                 struct fault *fault);
const char *upload_period(const struct upload *upload);
bool upload_replaces(const struct upload *upload, const struct block_place *place);

/* Once, before the commit: how the file was read, to be stored with the upload and to go with it. An erasure
 * does not touch this text, so it must hold nothing of any row. */
MUST_CHECK bool upload_keep_reading(struct upload *upload, const char *reading, struct fault *fault);

/* The reading of the newest upload that is left and has one, which the caller frees; or NULL. */
MUST_CHECK bool store_read_reading(struct store *store, int64_t dataset, char **reading, struct fault *fault);

struct row_sink upload_sink(struct upload *upload);

/* After the last row. `begins_with` becomes an upload of the same period and batch whose rows are this one's
 * first, or 0. */
MUST_CHECK bool upload_compare(struct upload *upload, bool *is_duplicate, int64_t *begins_with,
                               struct fault *fault);

/* For rows that are not inline. They are a `duplicate`, and add nothing, if one upload of their period holds
 * the same rows: under the same batch or, if this upload names none, under any. If only an upload of another
 * period does, that is ERROR_CONFLICT. Even no rows open their period. */
MUST_CHECK bool upload_commit(struct upload *upload, const struct caller *caller, bool *duplicate,
                              struct fault *fault);

/* After that: the upload that holds the rows, which for a duplicate is the earlier one; or 0. */
int64_t upload_number(const struct upload *upload);

/* Inline rows must be the dataset's first, or the same as an earlier upload's. ERROR_CONFLICT if they are
 * not. */
MUST_CHECK bool upload_check_inline(struct upload *upload, struct fault *fault);

/* Erases whatever was written and not committed. Accepts NULL. */
void upload_free(struct upload *upload);

#endif
