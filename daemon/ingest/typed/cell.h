/* Reads one cell as an id, a number, a tick or a WKT point. */
#ifndef INGEST_TYPED_CELL_H
#define INGEST_TYPED_CELL_H

#include "ingest/record.h"

/* Blank, or JSON's null. */
bool cell_is_empty(const struct cell *cell);

/* Empty, or a word that programs write for a missing number, such as NA. */
bool cell_is_missing(const struct cell *cell);

/* As id_normalise(). A JSON array or object is empty. */
MUST_CHECK bool cell_id(const struct cell *cell, struct buffer *scratch, struct span *id);

static inline enum number_status cell_number(const struct cell *cell, enum decimal_mark mark, double *value)
{
    if (!cell->json || json_is_string(cell->json))
        return number_parse(cell->text, mark, value);
    *value = json_number_value(cell->json) + 0.0;
    return json_is_number(cell->json) ? NUMBER_OK : json_is_null(cell->json) ? NUMBER_EMPTY : NUMBER_INVALID;
}

/* The fault for a status other than NUMBER_OK. `what` is such as "the latitude". Always false. */
bool refuse_number(const struct cell *cell, enum number_status status, const char *column, const char *what,
                   struct fault *fault);

enum tick {
    TICK_NO,
    TICK_YES,
    TICK_INVALID
};

/* 1, true, yes or x; or 0, false, no or nothing. */
enum tick tick_of(struct span text);

/* Whether the text starts as a WKT point does. */
bool is_wkt_point(struct span text);

/* The latitude and longitude of a WKT or GeoJSON point, which are not checked. False if it is neither. */
MUST_CHECK bool cell_point(const struct cell *cell, double place[2]);

#endif
