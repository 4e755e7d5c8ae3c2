#include "ingest/format/format.h"

#include <string.h>
#include <sys/param.h>

enum {
    START_BYTES = 4096,
    FOR_BALLOTS = FOR_BASKETS | FOR_RATINGS | FOR_GROUND_SETS
};

static const char BALLOTS_MISUSE[] =
    "This file holds ballots. Declare a dataset of the kind \"baskets\" or \"ratings\".";
static const char KML_MISUSE[] = "A KML file holds places. Declare a dataset of the kind \"points\".";
static const char MARKUP[] =
    "This is HTML, or XML that is not KML. Export the data as CSV or GeoJSON; if the file was "
    "downloaded, it may be the web page and not the data.";
static const char COMMENT[] = "The file starts with a comment, which JSON does not allow. Remove it.";

/* The first that fits is taken. One with no name is known only to be refused, and CSV is what is left. */
static const struct format {
    const char *start, *mark; /* how its text starts, and what else the top holds */
    const char *misuse;       /* the refusal, where it is not for one of its `uses` */
    const char *name;         /* in the contract */
    unsigned uses;
    file_reader *read;
    bool (*fits)(struct span text); /* for a format with no fixed start */
} FORMATS[] = {
    {.name = "json", FOR_ALL, read_json, starts_as_json},
    {"<", "<kml", KML_MISUSE, "kml", FOR_PLACES | FOR_GROUND_SETS, read_kml, NULL},
    {"<", ":kml ", KML_MISUSE, "kml", FOR_PLACES | FOR_GROUND_SETS, read_kml, NULL},
    {"<", "<Placemark", KML_MISUSE, "kml", FOR_PLACES | FOR_GROUND_SETS, read_kml, NULL},
    {.misuse = BALLOTS_MISUSE, "pabulib", FOR_BALLOTS, read_pabulib, starts_as_pabulib},
    {"#", "# NUMBER ALTERNATIVES:", BALLOTS_MISUSE, "preflib", FOR_BALLOTS, read_preflib, NULL},
    {"%%MatrixMarket ", "",
     "A Matrix Market file can be read into a dataset of baskets, ratings or edges, and nothing else.",
     "matrixmarket", FOR_BASKETS | FOR_RATINGS | FOR_EDGES, read_matrix_market, NULL},
    {"<", "<gpx",
     .misuse = "This is GPX, which is not read. Convert it: ogr2ogr points.geojson FILE.gpx waypoints"},
    {"<", "</", .misuse = MARKUP},
    {"<?xml", "", .misuse = MARKUP},
    {"<!", "", .misuse = MARKUP},
    {"```", "",
     .misuse =
         "The file starts with a Markdown code fence (```). Remove the fences above and below the data."},
    {"//", "", .misuse = COMMENT},
    {"/*", "", .misuse = COMMENT},
    {"--", "\nContent-Disposition: form-data",
     .misuse = "The body is a web form. Send the file itself: with curl, --data-binary @FILE and not -F."},
    {NULL, NULL, "Tables come as JSON, each like {\"items\": [\"a\", \"b\"], \"values\": [0, 0.6, 0.7, 1]}.",
     "csv", FOR_ALL & ~FOR_KIND(KIND_TABLES), read_csv, NULL},
};

static bool is_format(const struct format *format, const struct reading *reading, const char *named,
                      struct span text)
{
    if (named)
        return format->name && strstr(named, format->name);
    if (!format->name && given(reading, "skip_lines"))
        return false;
    if (format->fits)
        return format->fits(text);
    return span_is_one_of((struct span){text.bytes, MIN(text.length, strlen(format->start))},
                          format->start) &&
           memmem(text.bytes, text.length, format->mark, strlen(format->mark));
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
    while (format->read != read_csv && !is_format(format, reading, named, text))
        format++;
    if (!(format->uses & file_use(reading->options.dataset)))
        return fail(fault, ERROR_BAD_FILE, "%s", format->misuse);
    settle(reading, "format", format->name);
    return format->read(reading, source, fault);
}

bool read_file(struct reading *reading, struct source *source, struct fault *fault)
{
    struct span start;
    if (!source_peek(source, START_BYTES, &start, fault))
        return false;
    if (!reading->compression && span_starts_with(start, "\x1f\x8b"))
        return read_gzip(reading, source, fault);
    if (!reading->compression && reading->options.gzip)
        return fail(
            fault, ERROR_BAD_FILE,
            "The request says Content-Encoding: gzip, but the body is not gzip. Leave the header out.");
    if (reading->options.network && (given(reading, "travel") || starts_as_osm(start)))
        return read_osm(reading, source, start, fault);
    file_reader *read = span_starts_with(start, "PK\3\4") || span_starts_with(start, "PK\5\6") ? read_zip
                        : span_starts_with(start, "\x93NUMPY")                                 ? read_npy
                                                                                               : read_encoded;
    return read(reading, source, fault);
}
