#include "ingest/text/decode.h"

#include "text/spans.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum {
    LONGEST_CHARACTER = 4,
    BLOCK = 64,         /* loops of this fixed length are turned into vector code */
    LONGEST_ACCENTS = 3 /* more accented letters in a row are not a Western language */
};

#define NAME_IT                                                                                              \
    "Save the file as UTF-8, or name its encoding with ?encoding=, such as "                                 \
    "windows-1252, windows-1251 or gbk."

static size_t count_line_ends(const char *text, size_t length)
{
    size_t count = 0;
    size_t at = 0;
    for (; at + BLOCK <= length; at += BLOCK) {
        unsigned char in_block = 0;
        for (size_t next = 0; next < BLOCK; next++)
            in_block = (unsigned char)(in_block + (text[at + next] == '\n'));
        count += in_block;
    }
    for (; at < length; at++)
        count += text[at] == '\n';
    return count;
}

static size_t ascii_length(const char *text, size_t length)
{
    size_t at = 0;
    for (; at + BLOCK <= length && !(text[at] & 0x80); at += BLOCK) {
        unsigned char all = 0;
        for (size_t next = 0; next < BLOCK; next++)
            all |= (unsigned char)text[at + next];
        if (all & 0x80)
            break;
    }
    while (at < length && !(text[at] & 0x80))
        at++;
    return at;
}

/* 0 if the text does not start with a whole, valid character. */
static size_t character_length(const char *text, size_t length)
{
    utf8proc_int32_t point = 0;
    utf8proc_ssize_t found = utf8proc_iterate((const uint8_t *)text, (utf8proc_ssize_t)length, &point);
    return found > 0 ? (size_t)found : 0;
}

/* Turns CRLF and CR into LF, in place, and returns the new length. */
static size_t unify_line_ends(struct decoder *decoder, char *text, size_t length)
{
    const char *end = text + length;
    const char *from = text + (decoder->after_return && *text == '\n');
    char *into = text;
    decoder->after_return = end[-1] == '\r';
    while (from < end) {
        const char *mark = memchr(from, '\r', (size_t)(end - from));
        size_t run = (size_t)((mark ? mark : end) - from);
        if (into != from)
            memmove(into, from, run);
        into += run;
        if (!mark)
            break;
        from = mark + 1 + (mark + 1 < end && mark[1] == '\n');
        *into++ = '\n';
    }
    return (size_t)(into - text);
}

static bool pass_on(struct decoder *decoder, char *text, size_t length, struct fault *fault)
{
    const char *nul = memchr(text, '\0', length);
    if (nul)
        length = (size_t)(nul - text);
    if (length)
        length = unify_line_ends(decoder, text, length);
    decoder->lines_ended += count_line_ends(text, length);
    if (length && !decoder->next.feed(decoder->next.context, (struct span){text, length}, fault))
        return false;
    if (!nul)
        return true;
    fault_set(fault, ERROR_BAD_FILE, NULL,
              "There is a NUL byte, which text does not hold. Send CSV or JSON; if this is UTF-16 with no "
              "byte-order mark, pass ?encoding=utf-16le.");
    return fault_at_line(fault, decoder->lines_ended + 1);
}

static bool refuse_byte(const struct decoder *decoder, struct fault *fault)
{
    if (decoder->decoding == DECODING_GUESSED)
        fault_set(fault, ERROR_BAD_FILE, NULL,
                  "The encoding is neither UTF-8 nor Windows-1252, or is a mix of the two. " NAME_IT);
    else
        fault_set(fault, ERROR_BAD_FILE, NULL,
                  "A character is not valid in the file's encoding, %s. " NAME_IT,
                  decoder->reading->report.encoding);
    return fault_at_line(fault, decoder->lines_ended + 1);
}

static bool use_encoding(struct decoder *decoder, const char *name, enum decoding decoding,
                         struct fault *fault)
{
    struct read_report *report = &decoder->reading->report;
    if (span_is_one_of(span_of(name), "utf-8|utf8|utf-8-sig")) {
        decoder->decoding = DECODING_UTF8;
        return true;
    }
    decoder->converter = iconv_open("UTF-8", span_is_one_of(span_of(name), "latin-1") ? "latin1" : name);
    if ((intptr_t)decoder->converter == -1)
        return errno == ENOMEM
                   ? fail_memory(fault)
                   : fail(fault, ERROR_INVALID, "The encoding \"%s\" is not known. " NAME_IT, name);
    decoder->decoding = decoding;
    snprintf(report->encoding, sizeof report->encoding, "%s", name);
    return true;
}

/* Sets `mark_length` to the bytes that a byte-order mark takes. */
static bool choose_encoding(struct decoder *decoder, size_t *mark_length, struct fault *fault)
{
    static const struct {
        struct span mark;
        const char *name;
    } MARKS[] = {{{"\xef\xbb\xbf", 3}, "utf-8"},
                 {{"\xff\xfe\0\0", 4}, "utf-32le"},
                 {{"\0\0\xfe\xff", 4}, "utf-32be"},
                 {{"\xff\xfe", 2}, "utf-16le"},
                 {{"\xfe\xff", 2}, "utf-16be"}};
    const char *start = decoder->bytes;
    const char *name = decoder->reading->options.encoding;
    strcpy(decoder->reading->report.encoding, "utf-8");
    decoder->decoding = DECODING_ASCII;
    for (size_t at = 0; at < COUNT_OF(MARKS) && !*mark_length; at++)
        if (decoder->held >= MARKS[at].mark.length &&
            !memcmp(start, MARKS[at].mark.bytes, MARKS[at].mark.length)) {
            *mark_length = MARKS[at].mark.length;
            name = MARKS[at].name;
        }
    if (!name && decoder->held >= 4 && !start[0] == !start[2] && !start[1] == !start[3] &&
        !start[0] != !start[1])
        name = start[0] ? "utf-16le" : "utf-16be";
    return !name || use_encoding(decoder, name, DECODING_NAMED, fault);
}

static bool decode_ascii(struct decoder *decoder, size_t *at, bool last, struct fault *fault)
{
    size_t length = ascii_length(decoder->bytes + *at, decoder->held - *at);
    if (!pass_on(decoder, decoder->bytes + *at, length, fault))
        return false;
    *at += length;
    size_t left = decoder->held - *at;
    if (left == 0 || (left < LONGEST_CHARACTER && !last))
        return true;
    if (character_length(decoder->bytes + *at, left))
        return use_encoding(decoder, "utf-8", DECODING_UTF8, fault);
    report_warn(&decoder->reading->report,
                "Line %" PRIu64
                " is not UTF-8, so the file was read as Windows-1252. If letters come out wrong, "
                "name the encoding with ?encoding=.",
                decoder->lines_ended + 1);
    return use_encoding(decoder, "windows-1252", DECODING_GUESSED, fault);
}

static bool decode_utf8(struct decoder *decoder, size_t *at, bool last, struct fault *fault)
{
    size_t start = *at;
    *at += utf8_length((struct span){decoder->bytes + start, decoder->held - start});
    if (!pass_on(decoder, decoder->bytes + start, *at - start, fault))
        return false;
    size_t left = decoder->held - *at;
    return left == 0 || (left < LONGEST_CHARACTER && !last) || refuse_byte(decoder, fault);
}

/* How many of the bytes pass for Windows-1252: not another script, nor UTF-8's accented letters. */
static size_t western_length(struct decoder *decoder, const char *bytes, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        unsigned char byte = (unsigned char)bytes[at];
        decoder->high_run = byte >= 0xc0 || (byte > 0xa0 && decoder->high_run) ? decoder->high_run + 1 : 0;
        if (decoder->high_run > LONGEST_ACCENTS || (decoder->previous == 0xc3 && (byte & 0xc0) == 0x80))
            return at;
        decoder->previous = byte;
    }
    return length;
}

static bool convert(struct decoder *decoder, size_t *at, bool last, struct fault *fault)
{
    char *from = decoder->bytes + *at;
    size_t length = decoder->held - *at;
    size_t left = decoder->decoding == DECODING_GUESSED ? western_length(decoder, from, length) : length;
    int error = E2BIG;
    while (left && error == E2BIG) {
        char text[sizeof decoder->bytes];
        char *into = text;
        size_t room = sizeof text;
        error = iconv(decoder->converter, &from, &left, &into, &room) == (size_t)-1 ? errno : 0;
        /* iconv lets through code points that Unicode does not have. */
        size_t valid = utf8_length((struct span){text, sizeof text - room});
        if (!pass_on(decoder, text, valid, fault))
            return false;
        if (valid < sizeof text - room)
            return refuse_byte(decoder, fault);
    }
    *at = (size_t)(from - decoder->bytes);
    return *at == decoder->held || (error == EINVAL && !last && left < BLOCK) || refuse_byte(decoder, fault);
}

static bool decode_held(struct decoder *decoder, bool last, struct fault *fault)
{
    size_t at = 0;
    if (decoder->decoding == DECODING_UNSTARTED && (last || decoder->held >= LONGEST_CHARACTER) &&
        !choose_encoding(decoder, &at, fault))
        return false;
    if (decoder->decoding == DECODING_ASCII && !decode_ascii(decoder, &at, last, fault))
        return false;
    if (decoder->decoding == DECODING_UTF8 && !decode_utf8(decoder, &at, last, fault))
        return false;
    if (decoder->decoding >= DECODING_GUESSED && !convert(decoder, &at, last, fault))
        return false;
    decoder->held -= at;
    memmove(decoder->bytes, decoder->bytes + at, decoder->held);
    return true;
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct decoder *decoder = context;
    while (piece.length) {
        span_pour(&piece, decoder->bytes, sizeof decoder->bytes, &decoder->held);
        if (!decode_held(decoder, false, fault))
            return false;
    }
    return true;
}

/* Some encodings hold a letter back, in case an accent follows it. */
static bool flush_converter(struct decoder *decoder, struct fault *fault)
{
    char *into = decoder->bytes;
    size_t room = sizeof decoder->bytes;
    if (iconv(decoder->converter, NULL, NULL, &into, &room) == (size_t)-1)
        return refuse_byte(decoder, fault);
    return pass_on(decoder, decoder->bytes, sizeof decoder->bytes - room, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct decoder *decoder = context;
    return decode_held(decoder, true, fault) &&
           (decoder->decoding != DECODING_NAMED || flush_converter(decoder, fault)) &&
           decoder->next.finish(decoder->next.context, fault);
}

struct stage decoder_stage(struct decoder *decoder)
{
    return (struct stage){feed, finish, decoder};
}

void decoder_release(struct decoder *decoder)
{
    if (decoder->decoding >= DECODING_GUESSED)
        iconv_close(decoder->converter);
}
