/* The whole file of a ground set, kept because only the whole shows which column can be the id. */
#ifndef INGEST_TYPED_DRAFT_H
#define INGEST_TYPED_DRAFT_H

#include "ingest/typed/place.h"
#include "items/ground_set_parts.h"

struct draft {
    struct reading *reading;
    struct sheet sheet;
    uint64_t *lines; /* of each row; and at the start, of each item that has been made */
    size_t count, line_capacity;

    struct header header; /* of the sheet, as far as the format knows it: `line`, `keyed` and `preset` */
    bool named;
    bool has_nested;  /* some cell is a JSON array or object */
    uint32_t *mapped; /* the sheet's column for each of the current header's */
    size_t column_count, column_capacity;
    struct buffer written;

    /* While the items are made. */
    struct columns columns;
    struct cell *names;
    struct cell *cells; /* at first each column's first value, and then the row that is being read */
    struct record example;
    size_t id;
    struct place_columns place;
    uint32_t *item_of_row; /* NO_NAME for a skipped row */
    uint32_t unplaced;
};

/* A column's name as the file has it; the sheet's own is made unique. */
struct span draft_name(const struct draft *draft, uint32_t column);

/* Makes the reading's set from a draft that has rows: it chooses the id and the place, and checks each row.
 */
MUST_CHECK bool make_items(struct draft *draft, struct fault *fault);

/* Its last step. */
MUST_CHECK bool keep_attributes(struct draft *draft, struct fault *fault);

#endif
