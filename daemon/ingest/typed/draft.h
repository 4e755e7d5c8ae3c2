/* The whole file of a ground set, kept because only the whole shows which column can be the id. */
#ifndef INGEST_TYPED_DRAFT_H
#define INGEST_TYPED_DRAFT_H

#include "ingest/typed/columns.h"
#include "items/ground_set.h"
#include "items/sheet.h"

/* Zeroed, but for `reading`. */
struct draft {
    struct reading *reading;
    struct sheet sheet;
    uint64_t *lines; /* of each row */
    size_t count, line_capacity;

    struct header header; /* of the sheet, as far as the format knows it: `line`, `keyed` and `preset` */
    bool named;
    bool has_nested;   /* some cell is a JSON array or object */
    uint32_t *columns; /* the sheet's column for each of the current header's */
    size_t column_count, column_capacity;
    struct buffer scratch, written;
    struct ground_set *set; /* once finished */
};

/* The last stage for a ground set. It fills the draft, and at the end makes the set from it: it chooses the
 * id and the place, checks each row, and keeps the rest as attributes. */
struct consumer items_consumer(struct draft *draft);

/* Its first two steps, and its last. `item_of_row` is NO_NAME for a row that was skipped. */
MUST_CHECK bool draft_begin(void *context, struct header *header, struct fault *fault);
MUST_CHECK bool draft_take(void *context, const struct record *record, struct fault *fault);
MUST_CHECK bool keep_attributes(struct draft *draft, const struct columns *columns,
                                const uint32_t *item_of_row, struct fault *fault);

void draft_release(struct draft *draft);

/* A column's name as the file has it; the sheet's own is made unique. */
struct span draft_name(const struct draft *draft, uint32_t column);

#endif
