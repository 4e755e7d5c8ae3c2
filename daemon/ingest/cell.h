/* Reads one cell as an id, a number, a tick or a place. */
#ifndef INGEST_CELL_H
#define INGEST_CELL_H

#include "ingest/record.h"
#include "text/id.h"
#include "text/spans.h"

/* Blank, or JSON's null. */
static inline bool cell_is_empty(const struct cell *cell)
{
    return !cell->text.length && (!cell->json || json_is_null(cell->json) || json_is_string(cell->json));
}

/* Empty, or a word that programs write for a missing number, such as NA. */
bool cell_is_missing(const struct cell *cell);

/* Missing, or what routers write for a pair with no way between them. */
bool cell_is_unreachable(const struct cell *cell);

/* What a formula that failed leaves in its cell, in any language: #N/A, #WERT!, Err:502 and the like. */
bool is_spreadsheet_error(struct span text);

/* As id_normalise(). A JSON array or object is empty. */
MUST_CHECK static inline bool cell_id(const struct cell *cell, struct buffer *scratch, struct span *id)
{
    return cell->json ? id_from_json(cell->json, scratch, id) : id_normalise(cell->text, scratch, id);
}

static inline enum number_status cell_number(const struct cell *cell, enum decimal_mark mark, double *value)
{
    if (!cell->json || json_is_string(cell->json))
        return number_parse(cell->text, mark, value);
    *value = json_number_value(cell->json) + 0.0;
    return json_is_number(cell->json) ? NUMBER_OK : json_is_null(cell->json) ? NUMBER_EMPTY : NUMBER_INVALID;
}

enum tick {
    TICK_NO,
    TICK_YES,
    TICK_INVALID
};

/* 1, true, yes, x, checked and the like; or their opposites, or nothing. */
enum tick cell_tick(const struct cell *cell);

/* Whether it starts as a date does, with three numbers: 2024-03-01 or 3/1/24. */
bool is_date(struct span text);

/* The latitude and longitude, which are not checked, of a WKT or GeoJSON point or of an object with those two
 * keys. False for anything else. */
MUST_CHECK bool cell_point(const struct cell *cell, double place[2]);

/* Two numbers in one cell, in the order in which they stand. */
bool cell_pair(const struct cell *cell, double numbers[2]);

/* The value of the first of these keys, which have a | between them, whatever its case. Or NULL. */
const json_t *member_among(const json_t *object, const char *keys);

#define LATITUDE_KEYS "lat|latitude"
#define LONGITUDE_KEYS "lon|lng|long|longitude"

#endif
