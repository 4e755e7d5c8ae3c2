#include "ingest/text/decode.h"

#include "text/spans.h"

#include <string.h>

enum {
    CONTEXT_BYTES = 24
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
    for (const char *at = text; (at = memchr(at, '\n', (size_t)(into - at))); at++)
        decoder->lines_ended++;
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

static bool refuse_character(struct decoder *decoder, struct span rest, struct fault *fault)
{
    for (int back = 0;
         back < CONTEXT_BYTES && rest.bytes > decoder->bytes && (signed char)rest.bytes[-1] >= ' '; back++)
        rest = (struct span){rest.bytes - 1, rest.length + 1};
    if (!decoder->has_mark)
        offer_encodings(decoder->reading, rest);
    return fail_line(fault, ERROR_BAD_FILE, decoder->lines_ended + 1,
                     "A character is not valid %s. Save the file as UTF-8, or say which encoding it has.",
                     plan_text(decoder->reading->plan, "encoding"));
}

static bool decode_held(struct decoder *decoder, bool last, struct fault *fault)
{
    struct charset *charset = &decoder->charset;
    struct span rest = {decoder->bytes, decoder->held};
    bool valid = charset_convert(charset, &rest, last);
    size_t length = strnlen(charset->text, charset->length);
    if (!stage_feed(decoder->next, unify_line_ends(decoder, charset->text, length), fault))
        return false;
    if (length < charset->length)
        return refuse_binary(decoder->reading, span_of(""), fault) ||
               fault_at_line(fault, decoder->lines_ended + 1);
    if (!valid)
        return refuse_character(decoder, rest, fault);
    decoder->held = rest.length;
    memmove(decoder->bytes, rest.bytes, rest.length);
    return true;
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct decoder *decoder = context;
    while (piece.length)
        if (span_pour(&piece, decoder->bytes, sizeof decoder->bytes, &decoder->held) &&
            !decode_held(decoder, false, fault))
            return false;
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct decoder *decoder = context;
    return decode_held(decoder, true, fault) && stage_finish(decoder->next, fault);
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

static bool choose_encoding(void *context, struct span *start, struct stage *next, struct fault *fault)
{
    static const struct {
        struct span mark;
        const char *name;
    } MARKS[] = {{{"\xef\xbb\xbf", 3}, "utf-8"},
                 {{"\xff\xfe\0\0", 4}, "utf-32le"},
                 {{"\0\0\xfe\xff", 4}, "utf-32be"},
                 {{"\xff\xfe", 2}, "utf-16le"},
                 {{"\xfe\xff", 2}, "utf-16be"}};
    struct decoder *decoder = context;
    const char *name = given(decoder->reading, "encoding");
    for (size_t at = 0; at < COUNT_OF(MARKS) && !decoder->has_mark; at++)
        if (start->length >= MARKS[at].mark.length &&
            !memcmp(start->bytes, MARKS[at].mark.bytes, MARKS[at].mark.length)) {
            decoder->has_mark = true;
            *start = span_after(*start, MARKS[at].mark.length);
            name = MARKS[at].name;
        }
    if (!name && span_has(*start, '\0'))
        return refuse_binary(decoder->reading, *start, fault);
    *next = (struct stage){feed, finish, decoder};
    return charset_open(&decoder->charset, decoder->reading, name ? span_of(name) : declared_in_xml(*start),
                        fault);
}

struct stage decoder_stage(struct decoder *decoder)
{
    decoder->opening.choose = choose_encoding;
    decoder->opening.context = decoder;
    return opening_stage(&decoder->opening);
}
