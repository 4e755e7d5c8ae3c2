/* Finds the rows in a stream of JSON and has Jansson parse them one at a time, so that memory holds one row.
 *
 * The rows are the top-level values (JSON Lines), or the elements of a list: a top-level array, or the array
 * at `path` in each top-level object. The text around a list is parsed too, with the list left empty, so that
 * nothing malformed gets by. Other lists of objects beside it are passed over.
 */
#ifndef INGEST_FORMAT_JSON_STREAM_H
#define INGEST_FORMAT_JSON_STREAM_H

#include "ingest/format/json_cursor.h"
#include "ingest/format/json_rows.h"
#include "ingest/text/stage.h"

enum json_state {
    JSON_BETWEEN_VALUES,
    JSON_IN_VALUE,
    JSON_AT_ARRAY, /* its first element will tell whether it is a list of rows */
    JSON_BEFORE_ELEMENT,
    JSON_IN_ELEMENT,
    JSON_AFTER_ELEMENT
};

/* The text of one value, as far as it has come. */
struct json_text {
    struct buffer text;
    uint64_t line;
    struct json_cursor cursor;
};

/* Zeroed, but for `rows.reading`, `rows.consumer`, `line` (1), and perhaps `path` and `line_by_line`. */
struct json_stream {
    struct json_rows rows;
    const char *path;
    enum json_state state;
    struct json_text value, element;
    uint64_t line;
    bool passing_over; /* the list in hand is not that of the rows */
    bool had_list;     /* in the current value */
    bool after_list;   /* the value before it had one */
    bool had_row;      /* at the top level */
    bool line_by_line; /* a line end closes a value, so that one broken line can be skipped */
};

struct stage json_stream_stage(struct json_stream *stream);
void json_stream_release(struct json_stream *stream);

#endif
