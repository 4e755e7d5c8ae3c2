/* Follows JSON text a byte at a time, and knows the keys that lead to where it is. It checks nothing. */
#ifndef INGEST_FORMAT_JSON_CURSOR_H
#define INGEST_FORMAT_JSON_CURSOR_H

#include "base/buffer.h"

enum {
    JSON_DEEPEST = 32,
    JSON_PATH_SIZE = 256
};

/* A zeroed one stands before a value. */
struct json_cursor {
    unsigned depth;
    unsigned array_depth; /* of the outermost array that is open, or 0 */
    bool in_string, escaped, in_key, awaits_key;
    size_t length;
    size_t starts[JSON_DEEPEST + 1]; /* of each open object's key in `path` */
    char path[JSON_PATH_SIZE];
};

/* White space, which includes the sign that starts each text of a JSON sequence (RFC 7464). */
static inline bool is_json_space(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\x1e';
}

enum json_step {
    STEP_PLAIN,
    STEP_KEY,   /* a key of an object that is in no array has ended */
    STEP_ARRAY, /* an array that is in no other has opened */
    STEP_END,   /* the value has ended */
    STEP_BROKEN /* too deep, or a line end in a string */
};

enum json_step json_cursor_step(struct json_cursor *cursor, char byte);

/* The keys, with points between them, such as data.stations. A longer path than fits is cut. */
struct span json_cursor_path(const struct json_cursor *cursor);

#endif
