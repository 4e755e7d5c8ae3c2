/* Reads separated text. It holds back the first lines until the dialect is clear, and then streams. */
#ifndef INGEST_FORMAT_TABLE_H
#define INGEST_FORMAT_TABLE_H

#include "ingest/format/dialect.h"
#include "ingest/format/split.h"

/* Zeroed, but for `reading` and `consumer`. */
struct table {
    struct reading *reading;
    struct consumer consumer;
    struct lines lines;
    struct splitter splitter;

    struct buffer held; /* whole lines, from `first_held` on */
    uint64_t first_held;
    size_t held_count;
    struct buffer comment; /* the last one above them, which may be the header */
    uint64_t comment_line;

    bool started;
    struct dialect dialect, commented;
    struct header header;
    const struct record *header_row; /* NULL if there is none */
    uint64_t first_row_line;
    size_t most_cells;
    uint64_t total_line; /* of the last row so far, if that looks like a sum of the others */
};

struct stage table_stage(struct table *table);
void table_release(struct table *table);

#endif
