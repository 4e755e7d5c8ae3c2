/* Proposes a table's separator and header. A row is passed over as a title only if a header stands below it.
 */
#ifndef INGEST_TABLE_HEADING_H
#define INGEST_TABLE_HEADING_H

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

#endif
