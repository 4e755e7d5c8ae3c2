/* Finds a table's header among its first rows. A row is passed over only if a header stands below it. */
#ifndef INGEST_FORMAT_HEADING_H
#define INGEST_FORMAT_HEADING_H

#include "ingest/record.h"

enum header_grade {
    GRADE_DATA,
    GRADE_LIKELY,
    GRADE_SURE /* it names the columns that this kind of file needs */
};

struct heading {
    enum header_grade grade;
    size_t row; /* 0 where there is no header */
};

/* `width` is the usual record_width() of the sample, which is not empty. */
struct heading find_heading(const struct read_options *options, const struct records *sample, size_t width);

/* Whether the row names the columns that this kind of file needs. */
bool is_sure_header(const struct read_options *options, const struct record *row);

#endif
