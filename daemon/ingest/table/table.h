/* Turns the rows of a table, from text or from a workbook, into a header and records. It holds back the first
 * rows until the plan is settled. Every row must then have the table's width. */
#ifndef INGEST_TABLE_TABLE_H
#define INGEST_TABLE_TABLE_H

#include "ingest/table/sample.h"

struct heading {
    size_t first;     /* the rows above it are a title */
    size_t rows;      /* 0 where there is no header */
    bool has_options; /* its second row names the options of the questions in the first */
};

/* `top` has at least one row, and no empty one. */
MUST_CHECK bool propose_heading(struct reading *reading, struct rows top, struct heading *heading,
                                struct fault *fault);

/* Whether the row has the names of columns that this kind of file needs. */
bool names_columns(const struct reading *reading, const struct record *row);

/* One of SEPARATOR_SIGNS, or 0 if the lines show none. */
char propose_separator(const struct reading *reading, struct span lines);

/* Whether it starts with two numbers that only spaces part, as "1 2" and "40,75 -73,9" do. */
bool starts_with_spaced_numbers(struct span text);

/* Zeroed, but for `reading`. */
struct table {
    struct reading *reading;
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
