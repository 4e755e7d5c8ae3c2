/* Works out from a table's first lines how it is written. */
#ifndef INGEST_FORMAT_DIALECT_H
#define INGEST_FORMAT_DIALECT_H

#include "ingest/format/heading.h"

struct dialect {
    char separator;
    struct records sample; /* the rows that are not empty */
    struct heading heading;
    size_t width; /* the commonest record_width() */
    size_t score;
};

/* `lines` are whole lines, the first of which has the number `first_line`. `separator` is 0 unless it is
 * known. The caller releases the sample, also after a failure. */
MUST_CHECK bool dialect_guess(const struct read_options *options, struct span lines, uint64_t first_line,
                              char separator, struct dialect *dialect, struct fault *fault);

/* The decimal mark that the rows use, if they show one and only one. */
enum decimal_mark dialect_mark(const struct record *rows, size_t count);

/* A line that starts with "# " or "% ", or is only such signs. A cell may well start with a bare #. */
bool is_comment(struct span line);

#endif
