#include "ingest/format/format.h"

#include "base/memory.h"
#include "text/spans.h"

#include <stdlib.h>
#include <string.h>

extern const struct format CSV_FORMAT, JSON_FORMAT, KML_FORMAT, MATRIX_MARKET_FORMAT, PABULIB_FORMAT,
    PREFLIB_FORMAT;

/* The first that fits is taken. CSV has no mark of its own, and is what is left. */
static const struct format *const FORMATS[] = {&JSON_FORMAT, &KML_FORMAT, &PABULIB_FORMAT, &PREFLIB_FORMAT,
                                               &MATRIX_MARKET_FORMAT};

static bool refuse_wrapping(struct span text, struct fault *fault)
{
    static const char MARKUP[] =
        "This is HTML, or XML that is not KML. Export the data as CSV or GeoJSON; if the file was "
        "downloaded, it may be the web page and not the data.";
    static const char COMMENT[] = "The file starts with a comment, which JSON does not allow. Remove it.";
    static const char *const WRAPPINGS[][3] = {
        /* how it starts, what else it holds, and what to say */
        {"<", "<gpx",
         "This is GPX, which is not read. Convert it: ogr2ogr points.geojson FILE.gpx waypoints"},
        {"<", "</", MARKUP},
        {"<?xml", "", MARKUP},
        {"<!", "", MARKUP},
        {"```", "",
         "The file starts with a Markdown code fence (```). Remove the fences above and below the data."},
        {"//", "", COMMENT},
        {"/*", "", COMMENT},
        {"--", "\nContent-Disposition: form-data",
         "The body is a web form. Send the file itself: with curl, --data-binary @FILE and not -F."},
    };
    for (size_t at = 0; at < COUNT_OF(WRAPPINGS); at++)
        if (span_starts_with(text, WRAPPINGS[at][0]) &&
            memmem(text.bytes, text.length, WRAPPINGS[at][1], strlen(WRAPPINGS[at][1])))
            return fail(fault, ERROR_BAD_FILE, "%s", WRAPPINGS[at][2]);
    return true;
}

/* An election is never read as a table, or its ballots could end up in a public ground set. */
static const struct format *format_of(const char *named, struct span text)
{
    for (size_t at = 0; at < COUNT_OF(FORMATS); at++)
        if (named ? strstr(named, FORMATS[at]->name) != NULL : FORMATS[at]->starts(text))
            return FORMATS[at];
    return PABULIB_FORMAT.starts(text) ? &PABULIB_FORMAT : &CSV_FORMAT;
}

static bool choose(void *context, struct span *start, struct stage *next, struct fault *fault)
{
    struct format_switch *formats = context;
    struct reading *reading = formats->reading;
    struct span text = text_trim(*start);
    if (!text.length && start->length < sizeof formats->opening.start)
        return fail(fault, ERROR_BAD_FILE,
                    "The file is empty. Check that it was saved, and sent as the body.");
    const struct format *format = formats->format = format_of(given(reading, "format"), text);
    if (!format->starts && !given(reading, "format") && !given(reading, "skip_lines") &&
        !refuse_wrapping(text, fault))
        return false;
    if (!(format->uses & file_use(reading->options.dataset)))
        return fail(fault, ERROR_BAD_FILE, "%s", format->misuse);
    formats->state = array_new(1, format->size);
    if (!formats->state)
        return fail_memory(fault);
    settle(reading, "format", format->name);
    *next = format->open(formats->state, reading, formats->consumer);
    return true;
}

struct stage format_stage(struct format_switch *formats)
{
    formats->opening.choose = choose;
    formats->opening.context = formats;
    return opening_stage(&formats->opening);
}

void format_release(struct format_switch *formats)
{
    if (formats->state)
        formats->format->release(formats->state);
    free(formats->state);
}
