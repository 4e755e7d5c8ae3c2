/* Splits lines into cells. libcsv reads quotes, as RFC 4180 has them, so a cell may span lines. A line with
 * no quote, or with one that RFC 4180 does not allow, such as 5" nail or ="007", is simply cut at its
 * separators. */
#ifndef INGEST_TABLE_SPLIT_H
#define INGEST_TABLE_SPLIT_H

#include "ingest/record.h"
#include "ingest/text/source.h"

#include <csv.h>

/* Zeroed, but for `separator`, which is one of SEPARATOR_SIGNS or what a sep= line names. */
struct splitter {
    char separator;
    bool is_doubled; /* as in 1::2 */
    struct record record;
    struct row_text row; /* of a record that has quotes */
    struct csv_parser parser;
    bool in_quotes, out_of_memory;
};

/* Fills `record`, which is good as long as the line is. While a quote is open, it takes more of the text. */
MUST_CHECK bool splitter_take(struct splitter *splitter, const struct line *line, struct source *text,
                              struct fault *fault);
void splitter_release(struct splitter *splitter);

/* A line that starts with "# " or "% ", or is only such signs. A cell may well start with a bare #. */
bool is_comment(struct span line);

#endif
