#include "ingest/text/gzip.h"

#include "text/spans.h"

enum {
    SLICE_BYTES = 32 << 10,
    GZIP_ONLY = 16 + MAX_WBITS
};

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct gzip *gzip = context;
    z_stream *stream = &gzip->stream;
    do {
        /* Tape and tar tools pad a file with zeros. */
        while (gzip->between_members && piece.length && !*piece.bytes)
            piece = span_after(piece, 1);
        char plain[SLICE_BYTES];
        uInt offered = piece.length < SLICE_BYTES ? (uInt)piece.length : SLICE_BYTES;
        stream->next_in = (const Bytef *)piece.bytes;
        stream->avail_in = offered;
        stream->next_out = (Bytef *)plain;
        stream->avail_out = sizeof plain;
        int status = inflate(stream, Z_NO_FLUSH);
        size_t length = sizeof plain - stream->avail_out;
        stream->next_out = NULL;
        piece = span_after(piece, offered - stream->avail_in);
        gzip->consumed += offered - stream->avail_in;
        gzip->inflated += length;
        if (status == Z_MEM_ERROR)
            return fail_memory(fault);
        if (!reading_check_growth(gzip->reading, gzip->consumed, gzip->inflated, fault) ||
            !stage_feed(gzip->next, (struct span){plain, length}, fault))
            return false;
        if (status == Z_BUF_ERROR)
            break;
        /* Files joined with cat, or written in blocks, are several members in a row. */
        gzip->between_members = status == Z_STREAM_END;
        if (status != Z_OK && (status != Z_STREAM_END || inflateReset(stream) != Z_OK))
            return fail(fault, ERROR_BAD_FILE, "The gzip data is damaged (%s). Compress the file again.",
                        stream->msg ? stream->msg : "no reason given");
    } while (piece.length || !stream->avail_out);
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct gzip *gzip = context;
    return gzip->between_members
               ? stage_finish(gzip->next, fault)
               : fail(fault, ERROR_BAD_FILE, "The gzip data breaks off before its end. Send the whole file.");
}

bool gzip_open(struct gzip *gzip, struct stage *stage, struct fault *fault)
{
    gzip->reading->compression = "gzip";
    *stage = (struct stage){feed, finish, gzip};
    return inflateInit2(&gzip->stream, GZIP_ONLY) == Z_OK || fail_memory(fault);
}

void gzip_release(struct gzip *gzip)
{
    inflateEnd(&gzip->stream);
}
