#include "ingest/cell.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

bool cell_is_missing(const struct cell *cell)
{
    struct span text = cell->text;
    if (text.length > strlen("null") ||
        (text.length && (is_digit(*text.bytes) || is_digit(text.bytes[text.length - 1]))))
        return false;
    return cell_is_empty(cell) || span_is_one_of(cell->text, "NA|N/A|NaN|null|None|-|\\N");
}

bool cell_is_unreachable(const struct cell *cell)
{
    return cell_is_missing(cell) || (cell->text.length && !is_digit(*cell->text.bytes) &&
                                     span_is_one_of(cell->text, "inf|+inf|infinity|\u221e|unreachable"));
}

bool is_spreadsheet_error(struct span text)
{
    if (text.length < 3 || *text.bytes != '#' || is_digit(text.bytes[1]))
        return text.length == strlen("Err:502") && span_starts_with(text, "Err:5");
    for (size_t at = 0; at < text.length; at++)
        if (islower((unsigned char)text.bytes[at]) || text.bytes[at] == ' ')
            return false;
    return strchr("!?#", text.bytes[text.length - 1]) || span_has(text, '/') || span_is_one_of(text, "#NV");
}

enum tick cell_tick(const struct cell *cell)
{
    static const char YES[] = "true|yes|x|y|t|checked|selected|on|ja|oui|si|s\u00ed|wahr|vrai|\u2713|\u2714";
    static const char NO[] = "false|no|n|f|unchecked|not selected|off|nein|nee|non|falsch|faux|NA|N/A|-|?";
    if (json_is_boolean(cell->json))
        return json_is_true(cell->json) ? TICK_YES : TICK_NO;
    if (cell_is_empty(cell))
        return TICK_NO;
    double number = 0;
    if ((cell->text.length ? is_digit(*cell->text.bytes) : json_is_number(cell->json)) &&
        cell_number(cell, MARK_EITHER, &number) == NUMBER_OK)
        return number == 1 ? TICK_YES : number == 0 ? TICK_NO : TICK_INVALID;
    return span_is_one_of(cell->text, YES)  ? TICK_YES
           : span_is_one_of(cell->text, NO) ? TICK_NO
                                            : TICK_INVALID;
}

bool is_date(struct span text)
{
    char start[11] = "";
    char first[5];
    char second[3];
    char signs[2][2];
    memcpy(start, text.bytes, text.length < sizeof start ? text.length : sizeof start - 1);
    return sscanf(start, "%4[0-9]%1[-/.]%2[0-9]%1[-/.]%2[0-9]", first, signs[0], second, signs[1], second) ==
               5 &&
           *signs[0] == *signs[1] && strlen(first) != 3 && strlen(start) > 5;
}

const json_t *member_among(const json_t *object, const char *keys)
{
    json_t *members = (json_t *)object; /* Jansson has no iterator for a constant object */
    for (void *at = json_object_iter(members); at; at = json_object_iter_next(members, at))
        if (span_is_one_of(span_of(json_object_iter_key(at)), keys))
            return json_object_iter_value(at);
    return NULL;
}

static bool read_two(const json_t *first, const json_t *second, double numbers[2])
{
    struct cell cells[] = {cell_of_json(first), cell_of_json(second)};
    return cell_number(&cells[0], MARK_POINT, &numbers[0]) == NUMBER_OK &&
           cell_number(&cells[1], MARK_POINT, &numbers[1]) == NUMBER_OK;
}

bool cell_pair(const struct cell *cell, double numbers[2])
{
    if (json_is_array(cell->json))
        return json_array_size(cell->json) == 2 &&
               read_two(json_array_get(cell->json, 0), json_array_get(cell->json, 1), numbers);
    struct span second = text_trim(span_inside(span_inside(cell->text, "()"), "[]"));
    bool semicolon = span_has(second, ';');
    struct span first = span_cut(&second, (char)(semicolon ? ';' : span_has(second, ',') ? ',' : ' '));
    /* 50,1 is one number. */
    bool parted = semicolon || span_has(cell->text, '.') || span_has(cell->text, ' ');
    return parted && (semicolon || !span_has(second, ',')) &&
           number_parse(first, MARK_EITHER, &numbers[0]) == NUMBER_OK &&
           number_parse(second, MARK_EITHER, &numbers[1]) == NUMBER_OK;
}

static bool parse_wkt(struct span text, double place[2])
{
    text = span_after(text, span_starts_with(text, "SRID=4326;") ? strlen("SRID=4326;") : 0);
    if (!span_is_one_of(text_trim(span_cut(&text, '(')), "POINT|POINT Z|POINTZ") || !text.length ||
        text.bytes[--text.length] != ')')
        return false;
    size_t count = 0;
    double numbers[3] = {0};
    for (; (text = text_trim(text)).length; count++)
        if (count == COUNT_OF(numbers) ||
            number_parse(span_cut(&text, ' '), MARK_POINT, &numbers[count]) != NUMBER_OK)
            return false;
    place[0] = numbers[1];
    place[1] = numbers[0];
    return count >= 2;
}

bool cell_point(const struct cell *cell, double place[2])
{
    if (!json_is_object(cell->json))
        return parse_wkt(cell->text, place);
    const char *type = json_string_value(json_object_get(cell->json, "type"));
    const json_t *position = json_object_get(cell->json, "coordinates");
    if (!position)
        return read_two(member_among(cell->json, LATITUDE_KEYS), member_among(cell->json, LONGITUDE_KEYS),
                        place);
    if (type && strcmp(type, "MultiPoint") == 0 && json_array_size(position) == 1)
        position = json_array_get(position, 0);
    else if (!type || strcmp(type, "Point") != 0)
        return false;
    return read_two(json_array_get(position, 1), json_array_get(position, 0), place);
}
