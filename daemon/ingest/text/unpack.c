#include "ingest/text/unpack.h"

#include "text/spans.h"

enum {
    SLICE_BYTES = 32 << 10,
    GZIP_ONLY = 16 + MAX_WBITS
};

static const char GZIP_MAGIC[] = "\x1f\x8b";

static bool refuse_binary(struct span start, struct fault *fault)
{
    static const char UNPACK[] = "Unpack it first; of compressed formats only gzip and zip are read.";
    static const char EXPORT[] = "Export the table as CSV.";
    static const char SAVE_AS[] = "Save the sheet as CSV or as .xlsx (File, Save As).";
    static const struct {
        const char *magic, *name, *step;
    } FORMATS[] = {
        {"PK\x03\x04", "an archive or a workbook inside an archive", "Send it by itself."},
        {"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls) or one with a password", SAVE_AS},
        {"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK},
        {"\xfd\x37zXZ", "compressed with xz", UNPACK},
        {"BZh91AY&SY", "compressed with bzip2", UNPACK},
        {"7z\xbc\xaf", "a 7-Zip archive", UNPACK},
        {GZIP_MAGIC, "compressed twice", "Send it with one layer of gzip."},
        {"PAR1\x15", "a Parquet file",
         "Convert it: duckdb -c \"COPY (SELECT * FROM 'FILE.parquet') TO 'table.csv' (HEADER)\""},
        {"SQLite format 3", "an SQLite database or a GeoPackage", EXPORT},
        {"\x93NUMPY", "a NumPy array", EXPORT},
        {"%PDF-", "a PDF document", EXPORT},
    };
    static const struct span SHAPES = {"\0\0\x27\x0a\0\0\0\0", 8};
    if (start.length >= SHAPES.length && span_equal((struct span){start.bytes, SHAPES.length}, SHAPES))
        return fail(fault, ERROR_BAD_FILE,
                    "This is one part of a shapefile. Zip its .shp, .shx, .dbf and .prj files together.");
    for (size_t at = 0; at < COUNT_OF(FORMATS); at++)
        if (span_starts_with(start, FORMATS[at].magic))
            return fail(fault, ERROR_BAD_FILE, "This file is %s, not text. %s", FORMATS[at].name,
                        FORMATS[at].step);
    return true;
}

static bool fill_opening(struct opening *opening, struct span *piece)
{
    return span_pour(piece, opening->bytes, sizeof opening->bytes, &opening->length);
}

static struct span pass_opening(struct opening *opening)
{
    opening->passed = true;
    return (struct span){opening->bytes, opening->length};
}

static bool start_plain(struct unpacker *unpacker, struct fault *fault)
{
    struct span start = pass_opening(&unpacker->plain);
    if (unpacker->archive.feed &&
        (span_starts_with(start, "PK\x03\x04") || span_starts_with(start, "PK\x05\x06")))
        unpacker->next = unpacker->archive;
    else if (!refuse_binary(start, fault))
        return false;
    return unpacker->next.feed(unpacker->next.context, start, fault);
}

static bool take_plain(struct unpacker *unpacker, struct span piece, struct fault *fault)
{
    if (!unpacker->plain.passed && fill_opening(&unpacker->plain, &piece) && !start_plain(unpacker, fault))
        return false;
    return !piece.length || unpacker->next.feed(unpacker->next.context, piece, fault);
}

static bool inflate_slice(struct unpacker *unpacker, struct span slice, struct fault *fault)
{
    z_stream *stream = &unpacker->stream;
    stream->next_in = (const Bytef *)slice.bytes;
    stream->avail_in = (uInt)slice.length;
    do {
        /* Tape and tar tools pad a file with zeros. */
        for (; unpacker->between_members && stream->avail_in && !*stream->next_in; stream->avail_in--)
            stream->next_in++;
        char plain[SLICE_BYTES];
        stream->next_out = (Bytef *)plain;
        stream->avail_out = sizeof plain;
        uInt offered = stream->avail_in;
        int status = inflate(stream, Z_NO_FLUSH);
        size_t length = sizeof plain - stream->avail_out;
        stream->next_out = NULL;
        unpacker->consumed += offered - stream->avail_in;
        unpacker->inflated += length;
        if (status == Z_MEM_ERROR)
            return fail_memory(fault);
        if (!reading_check_growth(unpacker->reading, unpacker->consumed, unpacker->inflated, fault) ||
            !take_plain(unpacker, (struct span){plain, length}, fault))
            return false;
        if (status == Z_BUF_ERROR)
            break;
        /* Files joined with cat, or written in blocks, are several members in a row. */
        unpacker->between_members = status == Z_STREAM_END;
        if (status != Z_OK && (status != Z_STREAM_END || inflateReset(stream) != Z_OK))
            return fail(fault, ERROR_BAD_FILE, "The gzip data is damaged (%s). Compress the file again.",
                        stream->msg ? stream->msg : "no reason given");
    } while (stream->avail_in || !stream->avail_out);
    return true;
}

static bool take_packed(struct unpacker *unpacker, struct span piece, struct fault *fault)
{
    if (!unpacker->inflating)
        return take_plain(unpacker, piece, fault);
    while (piece.length) {
        struct span slice = {piece.bytes, piece.length < SLICE_BYTES ? piece.length : SLICE_BYTES};
        if (!inflate_slice(unpacker, slice, fault))
            return false;
        piece = span_after(piece, slice.length);
    }
    return true;
}

static bool start_packed(struct unpacker *unpacker, struct fault *fault)
{
    struct span start = pass_opening(&unpacker->packed);
    if (!unpacker->archive.feed)
        return take_plain(unpacker, start, fault);
    if (span_starts_with(start, GZIP_MAGIC)) {
        if (inflateInit2(&unpacker->stream, GZIP_ONLY) != Z_OK)
            return fail_memory(fault);
        unpacker->inflating = true;
        unpacker->reading->report.compression = "gzip";
    } else if (unpacker->reading->options.gzip) {
        return fail(
            fault, ERROR_BAD_FILE,
            "The request says Content-Encoding: gzip, but the body is not gzip. Leave the header out.");
    }
    return take_packed(unpacker, start, fault);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct unpacker *unpacker = context;
    if (!unpacker->packed.passed && fill_opening(&unpacker->packed, &piece) && !start_packed(unpacker, fault))
        return false;
    return take_packed(unpacker, piece, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct unpacker *unpacker = context;
    if (!unpacker->packed.passed && !start_packed(unpacker, fault))
        return false;
    if (unpacker->inflating && !unpacker->between_members)
        return fail(fault, ERROR_BAD_FILE, "The gzip data breaks off before its end. Send the whole file.");
    if (!unpacker->plain.passed && !start_plain(unpacker, fault))
        return false;
    return unpacker->next.finish(unpacker->next.context, fault);
}

struct stage unpacker_stage(struct unpacker *unpacker)
{
    return (struct stage){feed, finish, unpacker};
}

void unpacker_release(struct unpacker *unpacker)
{
    if (unpacker->inflating)
        inflateEnd(&unpacker->stream);
}
