/* Finds where a row's latitude and longitude are, and reads them. Agents and ground sets share it. */
#ifndef INGEST_TYPED_PLACE_H
#define INGEST_TYPED_PLACE_H

#include "ingest/typed/columns.h"

/* Either `point`, or the other two, or none, are NO_COLUMN. */
struct place_columns {
    size_t lat, lon, point;
    enum axes axes; /* of two bare numbers in `point`, as far as a parameter or its name says */
};

/* Where a place is not `needed`, a file with no sign of one gives no columns. */
MUST_CHECK bool place_find(struct columns *columns, bool needed, struct place_columns *found,
                           struct fault *fault);

/* Gives the two columns that have no names their roles, with a warning that the order is a guess. */
struct place_columns place_assume(struct columns *columns, size_t lat);

MUST_CHECK bool place_read(const struct columns *columns, const struct place_columns *at,
                           const struct cell *cells, double place[2], struct fault *fault);

#endif
