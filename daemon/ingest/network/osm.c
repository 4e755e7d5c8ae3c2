#include "ingest/network/osm.h"

#include "text/spans.h"

#include <stdlib.h>
#include <string.h>

bool osm_choose(struct osm *osm, struct span start, struct stage *next, struct fault *fault)
{
    struct reading *reading = osm->reading;
    bool is_pbf =
        start.length > 4 && !*start.bytes && span_starts_with(span_after(start, 4), "\n\tOSMHeader");
    bool is_xml = span_starts_with(text_trim(start), "<") && memmem(start.bytes, start.length, "<osm", 4);
    struct stored_network *network = osm->extract.network = reading->options.network;
    network->travel = given_as(reading, "travel", "walk")    ? TRAVEL_WALK
                      : given_as(reading, "travel", "drive") ? TRAVEL_DRIVE
                                                             : TRAVEL_TABLE;
    if (!is_pbf && !is_xml)
        return network->travel == TRAVEL_TABLE ||
               fail(fault, ERROR_BAD_FILE,
                    "?travel= is for an OpenStreetMap extract, .osm.pbf or .osm, and %s.",
                    !start.length ? "the file is empty"
                    : span_starts_with(start, "BZh") || span_starts_with(start, "PK\3\4")
                        ? "this is an archive: unpack it first"
                        : "this is neither");
    if (network->travel == TRAVEL_TABLE) {
        OFFER(reading, "people walk, and distances are in metres", "travel", "walk");
        OFFER(reading, "people drive, and times are in minutes", "travel", "drive");
        return fail(fault, ERROR_BAD_FILE, "This is an OpenStreetMap extract. How do people travel on it?");
    }
    *next = is_pbf ? osm_pbf_stage(osm) : osm_xml_stage(osm);
    return !given(reading, "unit") ||
           fail(fault, ERROR_INVALID, "?unit= is for a table. A walk is in metres, and a drive in minutes.");
}

void osm_release(struct osm *osm)
{
    extract_release(&osm->extract);
    xml_release(&osm->xml);
    buffer_release(&osm->held);
    buffer_release(&osm->inflated);
    free(osm->strings);
}
