#include "ingest/format/format.h"

#include "base/memory.h"
#include "text/spans.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

extern const struct format CSV_FORMAT, JSON_FORMAT, KML_FORMAT, MATRIX_MARKET_FORMAT, PABULIB_FORMAT,
    PREFLIB_FORMAT;

/* The first that fits is taken. CSV has no mark of its own, and is what is left. */
static const struct format *const FORMATS[] = {
    &JSON_FORMAT, &KML_FORMAT, &PABULIB_FORMAT, &PREFLIB_FORMAT, &MATRIX_MARKET_FORMAT, &CSV_FORMAT,
};

static const struct format *format_called(const char *name)
{
    for (size_t at = 0; at < COUNT_OF(FORMATS); at++)
        if (span_is_one_of(span_of(name), FORMATS[at]->spellings))
            return FORMATS[at];
    return NULL;
}

bool format_check_name(const char *name, struct fault *fault)
{
    if (!name || format_called(name))
        return true;
    AUTO(buffer_release) struct buffer known = {0};
    for (size_t at = 0; at < COUNT_OF(FORMATS); at++)
        if (!buffer_print(&known, "%s%s", at ? "|" : "", FORMATS[at]->spellings))
            return fail_memory(fault);
    return fail(fault, ERROR_INVALID, "?format= takes one of %s, not \"%s\".", known.bytes,
                excerpt(span_of(name)).text);
}

static bool refuse_wrapping(struct span text, struct fault *fault)
{
    static const char MARKUP[] =
        "This is HTML, or XML that is not KML. Export the data as CSV or GeoJSON; if the file was "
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
        {"<osm", MARKUP},
        {"<gpx", MARKUP},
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

static const struct format *format_of(const struct read_options *options, struct span text)
{
    /* An election is never read as a table, or its ballots could end up in a public ground set. */
    if (options->format) {
        const struct format *named = format_called(options->format);
        assert(named); /* format_check_name has passed it */
        return named == &CSV_FORMAT && PABULIB_FORMAT.starts(text) ? &PABULIB_FORMAT : named;
    }
    for (size_t at = 0; at < COUNT_OF(FORMATS); at++)
        if (FORMATS[at]->starts && FORMATS[at]->starts(text))
            return FORMATS[at];
    return &CSV_FORMAT;
}

static bool choose(struct format_switch *formats, struct fault *fault)
{
    struct reading *reading = formats->reading;
    const struct read_options *options = &reading->options;
    struct span start = {formats->start, formats->held};
    struct span text = text_trim(start);
    if (!text.length && formats->held < sizeof formats->start)
        return fail(fault, ERROR_BAD_FILE,
                    "The file is empty. Check that it was saved, and sent as the body.");
    const struct format *format = formats->format = format_of(options, text);
    if (!format->starts && !options->format && !options->skip_lines && !refuse_wrapping(text, fault))
        return false;
    if (!(format->uses & (options->dataset ? FOR_KIND(options->dataset->kind) : FOR_GROUND_SET)))
        return fail(fault, ERROR_BAD_FILE, "%s", format->misuse);
    formats->state = array_new(1, format->size);
    if (!formats->state)
        return fail_memory(fault);
    reading->report.format = format->name;
    formats->chosen = format->open(formats->state, reading, formats->consumer);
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
    if (formats->state)
        formats->format->release(formats->state);
    free(formats->state);
}
