/* Walks JSON text without building anything. The text must end with a NUL; it need not be valid. */
#ifndef REQUEST_SCAN_H
#define REQUEST_SCAN_H

#include "base/buffer.h"

struct json_extent {
    size_t depth;
    size_t values; /* an empty list or object counts twice */
    size_t containers;
};

/* How large a tree the text would make. */
struct json_extent scan_extent(const char *text);

/* The value at `position` in the list or object that opens at `container`, which must have that many. An
 * object's null members are not counted. */
struct span scan_child(const char *container, size_t position);

const char *scan_past_space(const char *text);

#endif
