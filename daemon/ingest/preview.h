/* What a file was understood to say, for its owner to check before anything is stored: the first agents in
 * words, the commonest items, and the extent of the places. It quotes private rows. */
#ifndef INGEST_PREVIEW_H
#define INGEST_PREVIEW_H

#include "ingest/reading.h"

enum {
    PREVIEW_AGENTS = 5,
    PREVIEW_PHRASES = 4 /* for each of them */
};

/* A zeroed one has seen nothing. */
struct preview {
    struct described {
        struct clause who, phrases[PREVIEW_PHRASES];
        size_t phrase_count; /* those that are not shown too */
    } first[PREVIEW_AGENTS];
    uint64_t agents, people;
    bool has_places;
    double south, west, north, east;
};

/* For each row, as the sink gets it. */
void preview_note(struct preview *preview, const struct reading *reading, const struct agent_row *row);

/* {first, commonest, extent, people}, each as far as it applies. NULL when memory runs out. */
json_t *preview_to_json(struct preview *preview, const struct reading *reading);

#endif
