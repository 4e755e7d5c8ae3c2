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

/* Takes ?label=, ?period= and ?replace= from an object of parameters, whose texts it borrows. */
MUST_CHECK bool upload_terms_read(const json_t *query, const struct stored_dataset *dataset,
                                  struct upload_terms *terms, struct fault *fault);

/* The plan of the dataset's newest upload that has one, or NULL. It is for the owner alone. */
MUST_CHECK bool upload_last_plan(struct store *store, int64_t dataset, json_t **plan, struct fault *fault);

/* An upload's number as its id on the wire, and back. 0 is no upload's number. */
json_t *upload_id_json(int64_t number);
int64_t upload_id_number(const char *id);

#endif
