/* Growing bytes, and views of bytes. A zeroed buffer is empty; after any append a NUL follows its bytes. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/attributes.h"

#include <stdbool.h>
#include <stddef.h>

/* Bytes that someone else owns, with no promise of a NUL after them. */
struct span {
    const char *bytes;
    size_t length;
};

struct buffer {
    char *bytes;
    size_t length;
    size_t capacity;
};

struct span span_of(const char *text);
bool span_equal(struct span one, struct span other);

/* These return false, and change nothing, when memory runs out. */
MUST_CHECK bool buffer_append(struct buffer *buffer, const void *bytes, size_t length);
MUST_CHECK bool buffer_print(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

void buffer_release(struct buffer *buffer);

#endif
