/* Reads one row of ratings, in each of the layouts that rating_layout.c chooses between. Distances become
 * ratings as in the facility objective: max_value at distance 0, falling to nothing at the scale. */
#ifndef INGEST_TYPED_RATING_ROWS_H
#define INGEST_TYPED_RATING_ROWS_H

#include "ingest/typed/kind.h"

/* The columns `item` and `value`. */
MUST_CHECK row_reader read_one_rating;

/* A list of items in one of those columns, and of their values in the other. */
MUST_CHECK row_reader read_ballot;

/* {"a": 4, "b": 2} in the column `value`. */
MUST_CHECK row_reader read_rating_object;

/* A column for each of the entries' heads. */
MUST_CHECK row_reader read_rating_columns;

/* Whether a distance is missing or infinite, as routers write it for a pair with no way between them. */
bool is_unreachable(const struct cell *cell);

#endif
