/* Inflates gzip, within the upload's limits on size and growth. */
#include "base/memory.h"
#include "ingest/format/format.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    SLICE_BYTES = 512, /* of input, which may grow a thousand times */
    GZIP_ONLY = 16 + MAX_WBITS
};

struct gzip {
    struct source plain;
    struct source *packed;
    struct reading *reading;
    z_stream stream;
    bool between_members;
};

static bool inflate_more(struct source *plain, struct fault *fault)
{
    struct gzip *gzip = (struct gzip *)plain;
    z_stream *stream = &gzip->stream;
    struct span piece;
    if (!source_peek(gzip->packed, SLICE_BYTES, &piece, fault))
        return false;
    /* Tape and tar tools pad a file with zeros. */
    for (; gzip->between_members && piece.length && !*piece.bytes; gzip->packed->taken++)
        piece = span_after(piece, 1);
    if (gzip->between_members && !piece.length) {
        plain->is_whole = source_has_ended(gzip->packed);
        return true;
    }
    if (!RESERVE(plain->held.bytes, plain->held.capacity, plain->held.length + SOURCE_PIECE_BYTES))
        return fail_memory(fault);
    stream->next_in = (const Bytef *)piece.bytes;
    stream->avail_in = (uInt)piece.length;
    stream->next_out = (Bytef *)plain->held.bytes + plain->held.length;
    stream->avail_out = SOURCE_PIECE_BYTES;
    int status = inflate(stream, Z_NO_FLUSH);
    gzip->packed->taken += piece.length - stream->avail_in;
    plain->held.length += SOURCE_PIECE_BYTES - stream->avail_out;
    if (status == Z_MEM_ERROR)
        return fail_memory(fault);
    if (status == Z_BUF_ERROR)
        return fail(fault, ERROR_BAD_FILE, "The gzip data breaks off before its end. Send the whole file.");
    /* Files joined with cat, or written in blocks, are several members in a row. */
    gzip->between_members = status == Z_STREAM_END;
    if (status != Z_OK && (status != Z_STREAM_END || inflateReset(stream) != Z_OK))
        return fail(fault, ERROR_BAD_FILE, "The gzip data is damaged (%s). Compress the file again.",
                    stream->msg ? stream->msg : "no reason given");
    return reading_grow(gzip->reading, SOURCE_PIECE_BYTES - stream->avail_out, fault);
}

bool read_gzip(struct reading *reading, struct source *source, struct fault *fault)
{
    struct gzip gzip = {.plain.more = inflate_more, .packed = source, .reading = reading};
    reading->compression = "gzip";
    bool done = inflateInit2(&gzip.stream, GZIP_ONLY) == Z_OK ? read_file(reading, &gzip.plain, fault)
                                                              : fail_memory(fault);
    inflateEnd(&gzip.stream);
    buffer_release(&gzip.plain.held);
    return done;
}
