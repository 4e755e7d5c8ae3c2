/* Splits lines into cells, as RFC 4180 does, with any separator. A quoted cell may span lines. */
#ifndef INGEST_TABLE_SPLIT_H
#define INGEST_TABLE_SPLIT_H

#include "ingest/record.h"
#include "ingest/text/lines.h"

/* Zeroed, but for `separator`. A space stands for any run of spaces and tabs. */
struct splitter {
    char separator;
    struct record record;
    struct cell *cells;
    size_t capacity;
    struct buffer unquoted; /* the cells of a record that has quotes, end to end */
    size_t cell_start;
    size_t record_bytes;
    bool in_quotes;
};

enum split_result {
    SPLIT_RECORD, /* `record` is good until the next call, and as long as the line is */
    SPLIT_MORE,   /* a quote is open */
    SPLIT_FAILED
};

enum split_result splitter_take(struct splitter *splitter, const struct line *line, struct fault *fault);

/* Refuses a quote that is still open. */
MUST_CHECK bool splitter_finish(const struct splitter *splitter, struct fault *fault);
void splitter_release(struct splitter *splitter);

/* Refuses a record with fewer than `least` cells, or with text after `most`. */
MUST_CHECK bool check_width(const struct record *record, size_t least, size_t most, struct fault *fault);

#endif
