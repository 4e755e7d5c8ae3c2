/* What a dataset's declaration says about its rows. */
#ifndef BASE_SHAPE_H
#define BASE_SHAPE_H

#include "proto/contract.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    MOST_PLACES = 8 /* in one row */
};

/* What a column can be for. */
enum column_role {
    COLUMN_ID,
    COLUMN_LAT,
    COLUMN_LON,
    COLUMN_POINT,
    COLUMN_AGENT,
    COLUMN_ITEM,
    COLUMN_VALUE,
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_COUNT,
    COLUMN_WEIGHT,
    COLUMN_CHOSEN,
    COLUMN_ROLE_COUNT
};

/* Each role's name in a declaration's `columns`, as a query parameter, and in the report. */
static const char *const COLUMN_ROLE_NAMES[COLUMN_ROLE_COUNT] = {
    "id", "lat", "lon", "point", "agent", "item", "value", "from", "to", "count", "weight", "chosen"};

/* The part of a dataset's declaration that decides how its rows are read. */
struct dataset_shape {
    enum dataset_kind kind;
    const char *columns[COLUMN_ROLE_COUNT];  /* NULL where the declaration names none */
    const char *const *coordinates;          /* points: the columns of a vector */
    size_t coordinate_count;                 /* 0 for latitude and longitude */
    const char *places[2 * MOST_PLACES + 1]; /* points: latitudes and longitudes in turn, and then NULL */
    double max_value;                        /* ratings: positive and finite */
    double max_weight;                       /* positive and finite, or 0 if agents have no weights */
    bool monotone;                           /* tables */
    bool unit_is_row;                        /* each row is one person */
};

#endif
