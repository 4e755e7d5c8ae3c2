/* What a dataset's declaration says about its rows. */
#ifndef BASE_SHAPE_H
#define BASE_SHAPE_H

#include "proto/contract.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_PLACES = 8, /* in one row */
    MOST_GROUPS = 8,
    MOST_COMBINATIONS = 256, /* of one name from each group */
    HOURS = 24,
};

enum group_rule {
    GROUP_BY_VALUE,
    GROUP_BY_HOUR,
    GROUP_BY_WEEKDAY,
};

/* One way to sort rows under public names, of which the last is "other". A row's combination is the sum, over
 * the groups, of its name's number times the stride. It is stored, so the numbering can never change. */
struct group {
    const char *name, *column;
    const char *format; /* for strptime(); NULL for ISO 8601 */
    enum group_rule rule;
    const char **names;
    uint32_t count, stride;
    uint8_t name_of[HOURS]; /* each hour, or each weekday from Monday */
};

static inline uint32_t group_name_in(const struct group *group, uint32_t combination)
{
    return combination / group->stride % group->count;
}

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
    struct group groups[MOST_GROUPS];        /* by name */
    uint32_t group_count, combinations;      /* both are 0 without groups */
};

#endif
