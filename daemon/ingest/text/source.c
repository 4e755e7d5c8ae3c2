#include "ingest/text/source.h"

#include "proto/limits.h"

#include <string.h>
#include <sys/param.h>

enum {
    FIRST_LOOK_BYTES = 1024
};

bool source_peek(struct source *source, size_t length, struct span *bytes, struct fault *fault)
{
    struct buffer *held = &source->held;
    while (held->length - source->taken < length && !source->is_whole) {
        /* Waiting until half is spent moves no byte more than once or twice. */
        if (source->taken > held->length / 2) {
            held->length -= source->taken;
            memmove(held->bytes, held->bytes + source->taken, held->length);
            source->taken = 0;
        }
        if (!source->more(source, fault))
            return false;
    }
    size_t left = held->length - source->taken;
    *bytes = (struct span){left ? held->bytes + source->taken : "", MIN(left, length)};
    return true;
}

bool source_take(struct source *source, size_t length, struct span *bytes, struct fault *fault)
{
    if (!source_peek(source, length, bytes, fault))
        return false;
    source->taken += bytes->length;
    return true;
}

bool source_peek_lines(struct source *source, size_t count, struct span *text, struct fault *fault)
{
    size_t seen = 0;
    for (size_t length = FIRST_LOOK_BYTES;
         source_peek(source, MIN(length, LIMIT_LINE_BYTES + 1), text, fault); length *= 2) {
        for (const char *end; count && (end = memchr(text->bytes + seen, '\n', text->length - seen)); count--)
            seen = (size_t)(end + 1 - text->bytes);
        if (!count || text->length < length) {
            text->length = count ? text->length : seen;
            return true;
        }
    }
    return false;
}

bool source_line(struct source *source, struct line *line, struct fault *fault)
{
    struct span ahead = span_after((struct span){source->held.bytes, source->held.length}, source->taken);
    const char *end = ahead.length ? memchr(ahead.bytes, '\n', ahead.length) : NULL;
    ahead.length = end ? (size_t)(end + 1 - ahead.bytes) : 0;
    if (!end && (!source_peek_lines(source, 1, &ahead, fault) || !ahead.length))
        return false;
    size_t length = ahead.length - (ahead.bytes[ahead.length - 1] == '\n');
    *line = (struct line){{ahead.bytes, length}, ++source->lines};
    if (length > LIMIT_LINE_BYTES)
        return fail_line(fault, ERROR_TOO_LARGE, line->number,
                         "The line is longer than the limit of %d bytes." LINE_ENDS_ADVICE, LIMIT_LINE_BYTES);
    source->taken += ahead.length;
    return true;
}
