/* Finds where a row's latitude and longitude are, and reads them. Agents and ground sets share it. */
#ifndef INGEST_TYPED_PLACE_H
#define INGEST_TYPED_PLACE_H

#include "ingest/typed/columns.h"

/* Either `point`, or the other two, or none, are NO_COLUMN. */
struct place_columns {
    size_t lat, lon, point;
};

/* A ground set needs no place, so one with no sign of any gives no columns. */
MUST_CHECK bool place_find(struct columns *columns, struct place_columns *found, struct fault *fault);

/* The same for agents, whose rows may have several places, such as the two ends of a trip. */
MUST_CHECK bool places_find(struct columns *columns, struct place_columns found[MOST_PLACES], size_t *count,
                            struct fault *fault);

MUST_CHECK bool place_read(const struct columns *columns, const struct place_columns *at,
                           const struct cell *cells, double place[2], struct fault *fault);

#endif
