/* Finds a table's header among its first rows. A row is passed over only if a header stands below it. */
#ifndef INGEST_TABLE_HEADING_H
#define INGEST_TABLE_HEADING_H

#include "ingest/record.h"

enum header_grade {
    GRADE_DATA,
    GRADE_DOUBTFUL, /* only its words tell it from the rows below */
    GRADE_LIKELY,
    GRADE_SURE /* it names the columns that this kind of file needs */
};

struct heading {
    enum header_grade grade;
    size_t row;       /* 0 where there is no header */
    size_t more_rows; /* of the header, below that one */
    bool has_options; /* the second row names the options of the questions in the first */
};

enum {
    TOP_ROWS = 100,
    TOP_BYTES = 8 << 20
};

/* The first rows of a table that are not empty, and what they show. */
struct table_top {
    struct records sample;
    size_t width; /* the commonest record_width() */
    struct heading heading;
};

/* Sets the width and the heading from the sample. */
void top_examine(const struct read_options *options, struct table_top *top);

/* Whether a ground set starts with the line "id". It has one column then, whatever signs the ids hold. */
bool heads_list_of_ids(const struct read_options *options, const struct record *first);

#endif
