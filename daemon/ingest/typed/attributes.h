/* Keeps the columns of a draft that have no other use as the items' attributes. */
#ifndef INGEST_TYPED_ATTRIBUTES_H
#define INGEST_TYPED_ATTRIBUTES_H

#include "ingest/typed/draft.h"

/* `item_of_row` is NO_NAME for a row that was skipped. */
MUST_CHECK bool keep_attributes(struct draft *draft, const struct columns *columns,
                                const uint32_t *item_of_row, struct fault *fault);

#endif
