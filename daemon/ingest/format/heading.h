/* Finds a table's header among its first rows. A row is passed over only if a header stands below it. */
#ifndef INGEST_FORMAT_HEADING_H
#define INGEST_FORMAT_HEADING_H

#include "ingest/record.h"

enum header_grade {
    GRADE_DATA,
    GRADE_DOUBTFUL, /* only its words tell it from the rows below */
    GRADE_LIKELY,
    GRADE_SURE /* it names the columns that this kind of file needs */
};

struct heading {
    enum header_grade grade;
    size_t row; /* 0 where there is no header */
};

/* `width` is the usual record_width() of the sample, which is not empty. */
struct heading find_heading(const struct read_options *options, const struct records *sample, size_t width);

/* Whether a ground set starts with the line "id". It has one column then, whatever signs the ids hold. */
bool heads_list_of_ids(const struct read_options *options, const struct record *first);

#endif
