#include "ingest/format/format.h"

#include "ingest/text/spans.h"

#include <string.h>

static struct span first_line(struct span text)
{
    const char *end = memchr(text.bytes, '\n', text.length);
    return (struct span){text.bytes, end ? (size_t)(end - text.bytes) : text.length};
}

/* "[lat],[lon]" is a header, and "{3F2504E0-...}" an id. */
static bool looks_like_json(struct span text)
{
    if (!text.length || (*text.bytes != '{' && *text.bytes != '['))
        return false;
    struct span rest = text_trim(span_after(text, 1));
    return !rest.length || span_starts_with(rest, "null") ||
           strchr(*text.bytes == '{' ? "\"'}/" : "{[]\"'/-0123456789", *rest.bytes);
}

/* Wherever its sections start: read as a table, its ballots could end up in a public ground set. */
static bool looks_like_pabulib(struct span text)
{
    while (text.length) {
        struct span line = first_line(text);
        text = span_after(text, line.length + (line.length < text.length));
        while (line.length && strchr(";,\t\" ", line.bytes[line.length - 1]))
            line.length--;
        line = span_after(line, span_starts_with(line, "\""));
        struct span next = text_trim(text);
        next = span_after(next, span_starts_with(next, "\""));
        if (span_is_one_of(line, "META|PROJECTS|VOTES") && next.length > 3 &&
            span_is_one_of((struct span){next.bytes, 3}, "key|pro|vot|des") &&
            memchr(next.bytes, ';', first_line(next).length))
            return true;
    }
    return false;
}

static bool refuse_wrapping(struct span text, struct fault *fault)
{
    static const char MARKUP[] = "This is XML or HTML. Export the data as CSV or GeoJSON; if the file was "
                                 "downloaded, it may be the web page and not the data.";
    static const char COMMENT[] = "The file starts with a comment, which JSON does not allow. Remove it.";
    static const struct {
        const char *start, *detail;
    } WRAPPINGS[] = {
        {"```",
         "The file starts with a Markdown code fence (```). Remove the fences above and below the data."},
        {"<?xml", MARKUP},
        {"<!", MARKUP},
        {"<html", MARKUP},
        {"<kml", MARKUP},
        {"//", COMMENT},
        {"/*", COMMENT},
    };
    static const char FORM[] = "\nContent-Disposition: form-data";
    if (span_starts_with(text, "--") && memmem(text.bytes, text.length, FORM, sizeof FORM - 1))
        return fail(
            fault, ERROR_BAD_FILE,
            "The body is a web form. Send the file itself: with curl, --data-binary @FILE and not -F.");
    for (size_t at = 0; at < COUNT_OF(WRAPPINGS); at++)
        if (span_starts_with(text, WRAPPINGS[at].start))
            return fail(fault, ERROR_BAD_FILE, "%s", WRAPPINGS[at].detail);
    return true;
}

static bool check_format_suits(const struct dataset_shape *shape, enum file_format format,
                               struct fault *fault)
{
    if (shape && format == FORMAT_PABULIB && shape->kind != KIND_BASKETS && shape->kind != KIND_RATINGS)
        return fail(fault, ERROR_BAD_FILE,
                    "A Pabulib file holds ballots, and this dataset holds %s. Declare one of the kind "
                    "\"baskets\" or \"ratings\".",
                    kind_name(shape->kind));
    if (shape && format == FORMAT_CSV && shape->kind == KIND_TABLES)
        return fail(
            fault, ERROR_BAD_FILE,
            "Tables come as JSON, each like {\"items\": [\"a\", \"b\"], \"values\": [0, 0.6, 0.7, 1]}.");
    return true;
}

static bool choose(struct format_switch *formats, struct fault *fault)
{
    struct reading *reading = formats->reading;
    struct span start = {formats->start, formats->held};
    struct span text = text_trim(start);
    enum file_format format = reading->options.format;
    if (!text.length && formats->held < sizeof formats->start)
        return fail(fault, ERROR_BAD_FILE,
                    "The file is empty. Check that it was saved, and sent as the body.");
    if (format == FORMAT_UNKNOWN && !reading->options.skip_lines && !refuse_wrapping(text, fault))
        return false;
    if (format == FORMAT_UNKNOWN)
        format = looks_like_json(text) ? FORMAT_JSON : FORMAT_CSV;
    if (format == FORMAT_CSV && looks_like_pabulib(text))
        format = FORMAT_PABULIB;
    if (!check_format_suits(reading->options.dataset, format, fault))
        return false;
    reading->report.format = format;
    if (format == FORMAT_CSV) {
        formats->table = (struct table){.reading = reading, .consumer = formats->consumer};
        formats->chosen = table_stage(&formats->table);
    } else if (format == FORMAT_PABULIB) {
        formats->pabulib = (struct pabulib){.reading = reading, .consumer = formats->consumer};
        formats->chosen = pabulib_stage(&formats->pabulib);
    } else {
        formats->json.rows = (struct json_rows){.reading = reading, .consumer = formats->consumer};
        formats->chosen = json_stream_stage(&formats->json);
    }
    return formats->chosen.feed(formats->chosen.context, start, fault);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct format_switch *formats = context;
    if (!formats->chosen.feed) {
        if (!span_pour(&piece, formats->start, sizeof formats->start, &formats->held))
            return true;
        if (!choose(formats, fault))
            return false;
    }
    return formats->chosen.feed(formats->chosen.context, piece, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct format_switch *formats = context;
    return (formats->chosen.feed || choose(formats, fault)) &&
           formats->chosen.finish(formats->chosen.context, fault);
}

struct stage format_stage(struct format_switch *formats)
{
    return (struct stage){feed, finish, formats};
}

void format_release(struct format_switch *formats)
{
    table_release(&formats->table);
    json_stream_release(&formats->json);
    pabulib_release(&formats->pabulib);
}
