/* Bytes to text. A byte-order mark decides the encoding, then ?encoding=, then an XML declaration. Otherwise
 * it is UTF-8. */
#include "ingest/format/format.h"
#include "ingest/text/charset.h"

#include <string.h>

enum {
    CONTEXT_BYTES = 24
};

struct decoder {
    struct source text;
    struct source *bytes;
    struct reading *reading;
    struct charset charset;
    uint64_t lines_ended;
    bool has_mark, after_return;
};

/* Turns CRLF and CR into LF, in place, and counts the lines. */
static struct span unify_line_ends(struct decoder *decoder, char *text, size_t length)
{
    struct span rest = {text, length};
    char *into = text;
    while (rest.length) {
        rest = span_after(rest, decoder->after_return && *rest.bytes == '\n');
        size_t before = rest.length;
        struct span run = span_cut(&rest, '\r');
        decoder->after_return = run.length < before;
        into = (char *)memmove(into, run.bytes, run.length) + run.length;
        if (decoder->after_return)
            *into++ = '\n';
    }
    unsigned ended = 0;
    for (const char *at = text; at < into; at++)
        ended += *at == '\n';
    decoder->lines_ended += ended;
    return (struct span){text, (size_t)(into - text)};
}

static bool refuse_binary(struct reading *reading, struct span start, struct fault *fault)
{
    if (!given(reading, "encoding") && start.length >= 4 && !start.bytes[0] == !start.bytes[2] &&
        !start.bytes[1] == !start.bytes[3] && !start.bytes[0] != !start.bytes[1])
        OFFER(reading, "it is UTF-16 with no byte-order mark", "encoding",
              *start.bytes ? "utf-16le" : "utf-16be");
    return fail(
        fault, ERROR_BAD_FILE,
        "This is not text. Export the table as CSV or .xlsx if it is .xls, Parquet, a database or the like, "
        "zip the parts of a shapefile together, and compress only once, with gzip or zip.");
}

static bool refuse_character(struct decoder *decoder, const char *start, struct span rest,
                             struct fault *fault)
{
    for (int back = 0; back < CONTEXT_BYTES && rest.bytes > start && (signed char)rest.bytes[-1] >= ' ';
         back++)
        rest = (struct span){rest.bytes - 1, rest.length + 1};
    if (!decoder->has_mark && !memchr(start, '\0', (size_t)(rest.bytes - start) + rest.length))
        offer_encodings(decoder->reading, rest);
    return fail_line(fault, ERROR_BAD_FILE, decoder->lines_ended + 1,
                     "A character is not valid %s. Save the file as UTF-8, or say which encoding it has.",
                     plan_text(decoder->reading->plan, "encoding"));
}

static bool decode_more(struct source *text, struct fault *fault)
{
    struct decoder *decoder = (struct decoder *)text;
    struct charset *charset = &decoder->charset;
    struct span bytes;
    if (!source_peek(decoder->bytes, CHARSET_MOST_BYTES, &bytes, fault))
        return false;
    bool last = bytes.length < CHARSET_MOST_BYTES;
    struct span rest = bytes;
    bool valid = charset_convert(charset, &rest, last);
    size_t length = strnlen(charset->text, charset->length);
    struct span lines = unify_line_ends(decoder, charset->text, length);
    if (length < charset->length)
        return refuse_binary(decoder->reading, span_of(""), fault) ||
               fault_at_line(fault, decoder->lines_ended + 1);
    if (!valid)
        return refuse_character(decoder, bytes.bytes, rest, fault);
    if (!buffer_append(&text->held, lines.bytes, lines.length))
        return fail_memory(fault);
    decoder->bytes->taken += bytes.length - rest.length;
    /* DOS tools end a file with Ctrl-Z. */
    text->held.length -=
        last && text->held.length > text->taken && text->held.bytes[text->held.length - 1] == '\x1a';
    text->is_whole = last;
    return true;
}

static struct span declared_in_xml(struct span start)
{
    static const char KEY[] = "encoding=";
    struct span tag = span_starts_with(start, "<?xml") ? span_cut(&start, '>') : span_of("");
    const char *key = memmem(tag.bytes, tag.length, KEY, sizeof KEY - 1);
    if (!key || key + sizeof KEY >= tag.bytes + tag.length)
        return span_of("");
    tag = span_after(tag, (size_t)(key - tag.bytes) + sizeof KEY);
    struct span name = span_cut(&tag, tag.bytes[-1]);
    /* What could be read this far as ASCII is not UTF-16, whatever it says. */
    return span_is_one_of(name, "utf-16") ? span_of("") : name;
}

static bool choose_encoding(struct decoder *decoder, struct span start, struct fault *fault)
{
    static const struct {
        struct span mark;
        const char *name;
    } MARKS[] = {{{"\xef\xbb\xbf", 3}, "utf-8"},
                 {{"\xff\xfe\0\0", 4}, "utf-32le"},
                 {{"\0\0\xfe\xff", 4}, "utf-32be"},
                 {{"\xff\xfe", 2}, "utf-16le"},
                 {{"\xfe\xff", 2}, "utf-16be"}};
    const char *name = given(decoder->reading, "encoding");
    for (size_t at = 0; at < COUNT_OF(MARKS) && !decoder->has_mark; at++)
        if (start.length >= MARKS[at].mark.length &&
            !memcmp(start.bytes, MARKS[at].mark.bytes, MARKS[at].mark.length)) {
            decoder->has_mark = true;
            decoder->bytes->taken += MARKS[at].mark.length;
            name = MARKS[at].name;
        }
    if (!name && span_has(start, '\0'))
        return refuse_binary(decoder->reading, start, fault);
    return charset_open(&decoder->charset, decoder->reading, name ? span_of(name) : declared_in_xml(start),
                        fault);
}

bool read_encoded(struct reading *reading, struct source *source, struct fault *fault)
{
    struct decoder decoder = {.text.more = decode_more, .bytes = source, .reading = reading};
    struct span start;
    bool done = source_peek(source, CHARSET_MOST_BYTES, &start, fault) &&
                choose_encoding(&decoder, start, fault) && read_decoded(reading, &decoder.text, fault);
    charset_release(&decoder.charset);
    buffer_release(&decoder.text.held);
    return done;
}
