/* Turns the rows of a table, from text or from a workbook, into a header and records. The first rows decide
 * where the header is. Every later one must have the table's width, and what is no row of data is left out
 * with a warning: the header again, a title above that, and totals. */
#ifndef INGEST_TABLE_TABLE_H
#define INGEST_TABLE_TABLE_H

#include "ingest/table/heading.h"

enum {
    TABLE_SUMMED_COLUMNS = 32
};

/* Zeroed, but for `reading` and `consumer`. */
struct table {
    struct reading *reading;
    struct consumer consumer;
    struct table_top top;

    bool begun;
    struct header header;
    const struct record *header_row; /* as the file has it; NULL if there is none */
    struct records joined;           /* the names, where they come from two rows */
    uint64_t first_row_line;
    size_t most_cells;
    size_t rows_to_pass;                     /* the rest of a header that has come again */
    bool first_are_numbers, first_are_words; /* the first cells of the sample's rows; words have no spaces */
    struct records lone; /* rows of one cell, which are a title if the header follows them */

    /* Of a ground set's rows so far. */
    double sums[TABLE_SUMMED_COLUMNS];
    uint32_t gaps; /* a bit for each column that has had an empty cell */
    size_t summed;
};

/* For a caller that has filled and examined `top` itself, and then passes every row from the first. `header`
 * is one that it has found outside the rows, or NULL. Without this call, the table holds back its own sample.
 */
MUST_CHECK bool table_begin(struct table *table, const struct record *header, struct fault *fault);

/* False only if reading must stop: a bad row has been through reading_reject(). */
MUST_CHECK bool table_take(struct table *table, const struct record *record, struct fault *fault);
MUST_CHECK bool table_finish(struct table *table, struct fault *fault);
void table_release(struct table *table);

#endif
