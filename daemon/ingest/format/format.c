#include "ingest/format/format.h"

#include "ingest/format/json_rows.h"

#include <string.h>

enum {
    START_BYTES = 4096
};

static bool holds(struct span text, const char *words)
{
    return memmem(text.bytes, text.length, words, strlen(words));
}

static bool starts_as_kml(struct span text)
{
    return span_starts_with(text, "<") &&
           (holds(text, "<kml") || holds(text, ":kml ") || holds(text, "<Placemark"));
}

static bool starts_as_preflib(struct span text)
{
    return span_starts_with(text, "#") && holds(text, "# NUMBER ALTERNATIVES:");
}

static bool starts_as_matrix(struct span text)
{
    return span_is_one_of(span_cut(&text, ' '), "%%MatrixMarket");
}

static const char BALLOTS_MISUSE[] =
    "This file holds ballots. Declare a dataset of the kind \"baskets\" or \"ratings\".";

/* The first that fits is taken. CSV has no mark of its own, and is what is left. */
static const struct format {
    const char *name; /* in the contract */
    bool (*starts)(struct span text);
    file_reader *read;
    unsigned uses;      /* what its files can be read as */
    const char *misuse; /* the refusal for anything else */
} FORMATS[] = {
    {"json", starts_as_json, read_json, FOR_ALL, NULL},
    {"kml", starts_as_kml, read_kml, FOR_PLACES | FOR_GROUND_SETS,
     "A KML file holds places. Declare a dataset of the kind \"points\"."},
    {"pabulib", starts_as_pabulib, read_pabulib, FOR_BASKETS | FOR_RATINGS | FOR_GROUND_SETS, BALLOTS_MISUSE},
    {"preflib", starts_as_preflib, read_preflib, FOR_BASKETS | FOR_RATINGS | FOR_GROUND_SETS, BALLOTS_MISUSE},
    {"matrixmarket", starts_as_matrix, read_matrix_market, FOR_BASKETS | FOR_RATINGS | FOR_EDGES,
     "A Matrix Market file can be read into a dataset of baskets, ratings or edges, and nothing else."},
    {"csv", NULL, read_csv, FOR_ALL & ~FOR_KIND(KIND_TABLES),
     "Tables come as JSON, each like {\"items\": [\"a\", \"b\"], \"values\": [0, 0.6, 0.7, 1]}."},
};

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
        if (span_starts_with(text, WRAPPINGS[at][0]) && holds(text, WRAPPINGS[at][1]))
            return fail(fault, ERROR_BAD_FILE, "%s", WRAPPINGS[at][2]);
    return true;
}

bool read_decoded(struct reading *reading, struct source *source, struct fault *fault)
{
    struct span start;
    if (!source_peek(source, START_BYTES, &start, fault))
        return false;
    struct span text = text_trim(start);
    if (!text.length && start.length < START_BYTES)
        return fail(fault, ERROR_BAD_FILE,
                    "The file is empty. Check that it was saved, and sent as the body.");
    /* An election is never read as a table, or its ballots could end up in a public ground set. */
    const char *named =
        given(reading, "format") && starts_as_pabulib(text) ? "pabulib" : given(reading, "format");
    const struct format *format = FORMATS;
    while (format->starts && (named ? !strstr(named, format->name) : !format->starts(text)))
        format++;
    if (!format->starts && !named && !given(reading, "skip_lines") && !refuse_wrapping(text, fault))
        return false;
    if (!(format->uses & file_use(reading->options.dataset)))
        return fail(fault, ERROR_BAD_FILE, "%s", format->misuse);
    settle(reading, "format", format->name);
    return format->read(reading, source, fault);
}

bool read_inflated(struct reading *reading, struct source *source, struct fault *fault)
{
    struct span start;
    if (!source_peek(source, START_BYTES, &start, fault))
        return false;
    if (reading->options.network && (given(reading, "travel") || starts_as_osm(start)))
        return read_osm(reading, source, fault);
    file_reader *read = span_starts_with(start, "PK\3\4") || span_starts_with(start, "PK\5\6") ? read_zip
                        : span_starts_with(start, "\x93NUMPY")                                 ? read_npy
                                                                                               : read_encoded;
    return read(reading, source, fault);
}

static bool read_file(struct reading *reading, struct source *source, struct fault *fault)
{
    struct span start;
    if (!source_peek(source, 2, &start, fault))
        return false;
    if (span_starts_with(start, "\x1f\x8b"))
        return read_gzip(reading, source, fault);
    if (reading->options.gzip)
        return fail(
            fault, ERROR_BAD_FILE,
            "The request says Content-Encoding: gzip, but the body is not gzip. Leave the header out.");
    return read_inflated(reading, source, fault);
}

bool read_records(struct reading *reading, struct source *file, struct consumer consumer, struct fault *fault)
{
    AUTO(json_rows_release) struct json_rows rows = {.reading = reading};
    reading->consumer = &consumer;
    bool done = file ? read_file(reading, file, fault)
                     : json_is_array(reading->inline_rows) || fail_at(fault, ERROR_INVALID, reading->pointer,
                                                                      "%s must be a list.", reading->pointer);
    for (size_t at = 0; done && at < json_array_size(reading->inline_rows); at++)
        done = json_rows_take(&rows, json_array_get(reading->inline_rows, at), at + 1, fault);
    reading->consumer = NULL;
    return done;
}
