#include "ingest/typed/cell.h"

#include "ingest/id.h"
#include "ingest/text/spans.h"

#include <string.h>

bool cell_is_empty(const struct cell *cell)
{
    return !cell->text.length && (!cell->json || json_is_null(cell->json) || json_is_string(cell->json));
}

bool cell_is_missing(const struct cell *cell)
{
    if (cell->text.length && *cell->text.bytes >= '0' && *cell->text.bytes <= '9')
        return false;
    return cell_is_empty(cell) || span_is_one_of(cell->text, "NA|N/A|#N/A|NaN|null|None|-");
}

bool cell_id(const struct cell *cell, struct buffer *scratch, struct span *id)
{
    return cell->json ? id_from_json(cell->json, scratch, id) : id_normalise(cell->text, scratch, id);
}

bool refuse_number(const struct cell *cell, enum number_status status, const char *column, const char *what,
                   struct fault *fault)
{
    struct excerpt shown = excerpt(cell->text);
    if (status == NUMBER_EMPTY)
        return fail_row(fault, column, "There is nothing where %s should be.", what);
    if (status == NUMBER_AMBIGUOUS)
        return fail_file(
            fault, column,
            "The comma in \"%s\" may mark decimals or thousands. Pass ?decimal=comma or ?decimal=point.",
            shown.text);
    if (!cell->text.length)
        return fail_row(fault, column, "A number is needed for %s.", what);
    if (is_number(cell->text))
        return fail_row(
            fault, column,
            "\"%s\" does not use the decimal mark that the file was read with, which ?decimal= sets.",
            shown.text);
    return fail_row(fault, column, "A finite number is needed for %s, not \"%s\".", what, shown.text);
}

enum tick tick_of(struct span text)
{
    if (!text.length || span_is_one_of(text, "0|0.0|false|no"))
        return TICK_NO;
    return span_is_one_of(text, "1|1.0|true|yes|x") ? TICK_YES : TICK_INVALID;
}

/* What follows "POINT (", or nothing. */
static struct span inside_point(struct span text)
{
    if (span_starts_with(text, "SRID=4326;"))
        text = span_after(text, strlen("SRID=4326;"));
    const char *open = text.length ? memchr(text.bytes, '(', text.length) : NULL;
    if (!open)
        return span_of("");
    size_t length = (size_t)(open - text.bytes);
    bool point = span_is_one_of(text_trim((struct span){text.bytes, length}), "POINT|POINT Z|POINTZ");
    return point ? span_after(text, length + 1) : span_of("");
}

bool is_wkt_point(struct span text)
{
    return inside_point(text).length > 0;
}

static bool parse_wkt(struct span text, double place[2])
{
    text = inside_point(text);
    if (!text.length || text.bytes[--text.length] != ')')
        return false;
    size_t count = 0;
    double numbers[3];
    for (; (text = text_trim(text)).length; count++) {
        const char *gap = memchr(text.bytes, ' ', text.length);
        struct span number = {text.bytes, gap ? (size_t)(gap - text.bytes) : text.length};
        if (count == COUNT_OF(numbers) || number_parse(number, MARK_POINT, &numbers[count]) != NUMBER_OK)
            return false;
        text = span_after(text, number.length);
    }
    if (count < 2)
        return false;
    place[0] = numbers[1];
    place[1] = numbers[0];
    return true;
}

bool cell_point(const struct cell *cell, double place[2])
{
    if (!json_is_object(cell->json))
        return parse_wkt(cell->text, place);
    const char *type = json_string_value(json_object_get(cell->json, "type"));
    const json_t *position = json_object_get(cell->json, "coordinates");
    if (type && strcmp(type, "MultiPoint") == 0 && json_array_size(position) == 1)
        position = json_array_get(position, 0);
    else if (!type || strcmp(type, "Point") != 0)
        return false;
    for (size_t axis = 0; axis < 2; axis++) {
        struct cell number = cell_of_json(json_array_get(position, 1 - axis));
        if (cell_number(&number, MARK_POINT, &place[axis]) != NUMBER_OK)
            return false;
    }
    return true;
}
