/* Bytes or text that a reader pulls, in bounded memory. One source may draw on another, as text does on the
 * bytes that it is decoded from. What it gives, and where it fails, never depends on how the upload was
 * split.
 */
#ifndef INGEST_TEXT_SOURCE_H
#define INGEST_TEXT_SOURCE_H

#include "ingest/reading.h"
#include "text/spans.h"

enum {
    SOURCE_PIECE_BYTES = 64 << 10
};

/* Zeroed, but for `more`. A kind of source has it as its first member, and releases `held`. */
struct source {
    /* Adds to `held`, or sets `is_whole`. */
    bool (*more)(struct source *source, struct fault *fault);
    struct buffer held;
    size_t taken;
    bool is_whole;
    uint64_t lines; /* that source_line() has given */
};

/* The next `length` bytes, or all that are left. They are good until the next call. Taking moves past them.
 */
MUST_CHECK bool source_peek(struct source *source, size_t length, struct span *bytes, struct fault *fault);
MUST_CHECK bool source_take(struct source *source, size_t length, struct span *bytes, struct fault *fault);

static inline bool source_has_ended(const struct source *source)
{
    return source->is_whole && source->taken == source->held.length;
}

/* The next `count` lines with their ends, or as much of them as one line may take. */
MUST_CHECK bool source_peek_lines(struct source *source, size_t count, struct span *text,
                                  struct fault *fault);

struct line {
    struct span text; /* without its end */
    uint64_t number;
};

/* False if the source has ended, and otherwise for a fault, such as a line past LIMIT_LINE_BYTES. */
MUST_CHECK bool source_line(struct source *source, struct line *line, struct fault *fault);

/* An unsigned integer of up to 8 bytes, as binary formats have them. */
static inline uint64_t integer_at(const char *bytes, size_t size, bool is_big_endian)
{
    uint64_t number = 0;
    for (size_t at = 0; at < size; at++)
        number = number << 8 | (unsigned char)bytes[is_big_endian ? at : size - 1 - at];
    return number;
}

#endif
