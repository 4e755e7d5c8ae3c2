/* Works out from a table's first lines how it is written. */
#ifndef INGEST_TABLE_DIALECT_H
#define INGEST_TABLE_DIALECT_H

#include "ingest/table/heading.h"

struct dialect {
    char separator;
    struct table_top top;
    size_t score; /* 0 if no line shows a separator */
};

/* `lines` are whole lines, the first of which has the number `first_line`. `separator` is 0 unless it is
 * known. The caller releases the sample, also after a failure. */
MUST_CHECK bool dialect_guess(const struct read_options *options, struct span lines, uint64_t first_line,
                              char separator, struct dialect *dialect, struct fault *fault);

/* A line that starts with "# " or "% ", or is only such signs. A cell may well start with a bare #. */
bool is_comment(struct span line);

#endif
