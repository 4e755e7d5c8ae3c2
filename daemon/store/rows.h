/* Reads a dataset's rows back. No reader gets a row once its removal or erasure is committed. */
#ifndef STORE_ROWS_H
#define STORE_ROWS_H

#include "store/block.h"
#include "store/store.h"

/* What is left of a dataset's first `uploads` uploads. Rows may leave it, but none ever joins it. */
struct row_range {
    int64_t dataset;
    int64_t uploads;
};

#define WHOLE_PERIOD (-1)

struct row_selection {
    struct row_range range;
    const char *periods;         /* a list as in store/periods.h, or NULL for all rows */
    bool named_only;             /* leaves out the uploads that have no agent ids */
    const char *replaced_period; /* of this period, it leaves out the upload `replaced` */
    int64_t replaced;            /* or WHOLE_PERIOD, or 0 */
};

MUST_CHECK bool store_measure_selection(struct store *store, struct row_selection selection,
                                        struct row_extent *extent, struct fault *fault);

struct block_place {
    int64_t id;
    int64_t upload; /* its number in the dataset */
    int64_t position;
    char period[NAME_SIZE];
};

typedef bool block_visitor(void *context, const struct block_place *place, const struct block *block,
                           struct fault *fault);

/* In the order of upload, one short transaction each. Rows that go meanwhile may be left out, so the caller
 * compares what it got with the extent. */
MUST_CHECK bool store_read_rows(struct store *store, struct row_selection selection, block_visitor *visit,
                                void *context, struct fault *fault);

#endif
