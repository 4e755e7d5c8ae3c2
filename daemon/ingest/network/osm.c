/* An OpenStreetMap extract in either form, and how people travel on it. */
#include "ingest/format/format.h"
#include "ingest/network/extract.h"

#include <string.h>

enum {
    START_BYTES = 4096
};

static bool starts_as_pbf(struct span bytes)
{
    return bytes.length > 4 && !*bytes.bytes && span_starts_with(span_after(bytes, 4), "\n\tOSMHeader");
}

bool starts_as_osm(struct span bytes)
{
    return starts_as_pbf(bytes) ||
           (span_starts_with(text_trim(bytes), "<") && memmem(bytes.bytes, bytes.length, "<osm", 4));
}

bool read_osm(struct reading *reading, struct source *source, struct fault *fault)
{
    AUTO(extract_release) struct extract extract = {.network = reading->options.network};
    struct span start;
    if (!source_peek(source, START_BYTES, &start, fault))
        return false;
    if (!starts_as_osm(start))
        return fail(fault, ERROR_BAD_FILE,
                    "?travel= is for an OpenStreetMap extract, .osm.pbf or .osm, and %s.",
                    !start.length ? "the file is empty"
                    : span_starts_with(start, "BZh") || span_starts_with(start, "PK\3\4")
                        ? "this is an archive: unpack it first"
                        : "this is neither");
    if (!given(reading, "travel")) {
        OFFER(reading, "people walk, and distances are in metres", "travel", "walk");
        OFFER(reading, "people drive, and times are in minutes", "travel", "drive");
        return fail(fault, ERROR_BAD_FILE, "This is an OpenStreetMap extract. How do people travel on it?");
    }
    if (given(reading, "unit"))
        return fail(fault, ERROR_INVALID,
                    "?unit= is for a table. A walk is in metres, and a drive in minutes.");
    extract.network->travel = given_as(reading, "travel", "walk") ? TRAVEL_WALK : TRAVEL_DRIVE;
    return (starts_as_pbf(start) ? extract_read_pbf(&extract, reading, source, fault)
                                 : extract_read_xml(&extract, source, fault)) &&
           extract_finish(&extract, fault);
}
