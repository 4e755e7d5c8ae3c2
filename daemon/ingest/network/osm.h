/* The two forms of an OpenStreetMap extract, as stages that fill a `struct extract` and finish it. */
#ifndef INGEST_NETWORK_OSM_H
#define INGEST_NETWORK_OSM_H

#include "ingest/network/extract.h"
#include "ingest/text/xml.h"

#define HISTORY_REFUSAL "This is a history of changes, and not a map. Make one of it with osmium time-filter."

/* Zeroed, but for `reading`. */
struct osm {
    struct reading *reading;
    struct extract extract;

    struct xml xml;
    bool in_way, is_whole;

    struct buffer held, inflated; /* the PBF's part that is arriving, and its last block */
    size_t wanted;                /* the length of that part */
    enum {
        PBF_LENGTH,
        PBF_HEADING,
        PBF_HEADER,
        PBF_DATA,
        PBF_OTHER
    } part;
    uint64_t consumed, unpacked;
    struct span *strings;
    size_t string_count, string_capacity;
};

/* Sets `next` if a network's file starts as an extract does, and leaves it for a table. */
MUST_CHECK bool osm_choose(struct osm *osm, struct span start, struct stage *next, struct fault *fault);
void osm_release(struct osm *osm);

struct stage osm_pbf_stage(struct osm *osm);
struct stage osm_xml_stage(struct osm *osm);

#endif
