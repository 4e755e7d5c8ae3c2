/* Reads a dataset's rows back, and erases those that no dataset holds any more. */
#ifndef STORE_ROWS_H
#define STORE_ROWS_H

#include "store/block.h"
#include "store/store.h"

/* The rows of a dataset's first `uploads` uploads. They never change, so this also names them in a cache. */
struct row_range {
    int64_t dataset;
    int64_t uploads;
};

MUST_CHECK bool store_measure_rows(struct store *store, struct row_range range, struct row_extent *extent,
                                   struct fault *fault);

typedef bool block_visitor(void *context, const struct block *block, struct fault *fault);

/* In the order of upload, one short transaction each. If the dataset is deleted meanwhile the blocks may stop
 * short, so the caller compares what it got with the extent. */
MUST_CHECK bool store_read_rows(struct store *store, struct row_range range, block_visitor *visit,
                                void *context, struct fault *fault);

/* Overwrites the rows of deleted datasets and of uploads that broke off, and empties the log that may hold
 * copies. ERROR_BUSY if a backup or another long read keeps the log in use. */
MUST_CHECK bool store_erase(struct store *store, struct fault *fault);

/* Has an erasure failed, with none succeeding since? */
bool store_owes_erasure(struct store *store);

#endif
