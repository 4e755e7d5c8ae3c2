/* What the owner says about an upload, beside its file, and what they are told of it afterwards. */
#ifndef DATA_UPLOADS_H
#define DATA_UPLOADS_H

#include "store/upload.h"

#include <jansson.h>

enum {
    UPLOAD_LABEL_BYTES = 200
};

/* `pointer` is the label's place in a body, or NULL for a query parameter. */
MUST_CHECK bool upload_label_check(struct span label, const char *pointer, struct fault *fault);

/* Before the first row. `label` and `period` are NULL if they were not given. */
MUST_CHECK bool upload_describe(struct upload *upload, const struct stored_dataset *dataset,
                                const char *label, const char *period, struct fault *fault);

/* After the commit: sets the answer's `upload`. False when memory runs out. */
MUST_CHECK bool upload_report(const struct upload *upload, json_t *answer);

/* An upload's number as its id on the wire, and back. 0 is no upload's number. */
json_t *upload_id_json(int64_t number);
int64_t upload_id_number(const char *id);

#endif
