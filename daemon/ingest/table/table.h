/* Turns the rows of a table, from text or from a workbook, into a header and records. It holds back the first
 * rows until the plan is settled. Every row must then have the table's width. */
#ifndef INGEST_TABLE_TABLE_H
#define INGEST_TABLE_TABLE_H

#include "ingest/table/heading.h"

/* Zeroed, but for `reading` and `consumer`. */
struct table {
    struct reading *reading;
    struct consumer consumer;
    struct records held;
    size_t filled; /* of the held rows, those that are not empty */

    bool begun;
    struct header header;
    struct record header_row; /* as the file has it; with no cells if there is none */
    struct row_text joined;   /* the names, where they come from two rows */
    struct row_text blank;
    struct heading heading;
    size_t rows_to_pass; /* the rest of a header that has come again */
};

/* False only if reading must stop: a bad row has been through reading_reject(). */
MUST_CHECK bool table_take(struct table *table, const struct record *record, struct fault *fault);
MUST_CHECK bool table_finish(struct table *table, struct fault *fault);
void table_release(struct table *table);

#endif
