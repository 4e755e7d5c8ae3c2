#include "ingest/text/lines.h"

#include "proto/limits.h"
#include "text/spans.h"

#include <string.h>

static bool take_partial(struct lines *lines, struct fault *fault)
{
    struct line line = {{lines->partial.bytes, lines->partial.length}, ++lines->count};
    lines->partial.length = 0;
    return lines->take(lines->context, &line, fault);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct lines *lines = context;
    while (piece.length) {
        const char *end = memchr(piece.bytes, '\n', piece.length);
        size_t length = end ? (size_t)(end - piece.bytes) : piece.length;
        if (lines->partial.length + length > LIMIT_LINE_BYTES)
            return fail_line(fault, ERROR_TOO_LARGE, lines->count + 1,
                             "The line is longer than the limit of %d bytes." LINE_ENDS_ADVICE,
                             LIMIT_LINE_BYTES);
        if (end && !lines->partial.length) {
            if (!lines->take(lines->context, &(struct line){{piece.bytes, length}, ++lines->count}, fault))
                return false;
        } else if (!buffer_append(&lines->partial, piece.bytes, length)) {
            return fail_memory(fault);
        } else if (end && !take_partial(lines, fault)) {
            return false;
        }
        piece = span_after(piece, length + (end != NULL));
    }
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct lines *lines = context;
    /* DOS tools end a file with Ctrl-Z. */
    if (lines->partial.length && lines->partial.bytes[lines->partial.length - 1] == '\x1a')
        lines->partial.length--;
    return (!lines->partial.length || take_partial(lines, fault)) && lines->finish(lines->context, fault);
}

struct stage lines_stage(struct lines *lines)
{
    return (struct stage){feed, finish, lines};
}

void lines_release(struct lines *lines)
{
    buffer_release(&lines->partial);
}
