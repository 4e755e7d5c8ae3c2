/* The last stage for a ground set. It keeps the whole file, because only the whole shows which column can be
 * the id, and then items.c makes the set from it. */
#ifndef INGEST_TYPED_DRAFT_H
#define INGEST_TYPED_DRAFT_H

#include "ingest/ground_set.h"
#include "ingest/sheet.h"
#include "ingest/typed/columns.h"

/* Zeroed, but for `reading`. */
struct draft {
    struct reading *reading;
    struct sheet sheet;
    uint64_t *lines; /* of each row */
    size_t count, line_capacity;

    struct header header; /* of the sheet, as far as the format knows it: `line`, `keyed` and `preset` */
    bool named;
    uint32_t *columns; /* the sheet's column for each of the current header's */
    size_t column_count, column_capacity;
    json_t *reals;
    struct buffer scratch, written;
    struct ground_set *set; /* once finished */
};

struct consumer draft_consumer(struct draft *draft);
void draft_release(struct draft *draft);

/* A column's name as the file has it; the sheet's own is made unique. */
struct span draft_name(const struct draft *draft, uint32_t column);

struct cell draft_cell(const struct draft *draft, struct span stored);

MUST_CHECK bool draft_make_items(struct draft *draft, struct fault *fault);

/* Gives the set every column but those `taken`. `item_of_row` is NO_NAME for a row that was skipped. */
MUST_CHECK bool draft_keep_attributes(struct draft *draft, const struct columns *columns, const size_t *taken,
                                      size_t taken_count, const uint32_t *item_of_row, struct fault *fault);

#endif
