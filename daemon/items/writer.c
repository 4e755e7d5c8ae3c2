#include "items/writer.h"

#include "items/ground_set_parts.h"
#include "proto/csv_cell.h"
#include "proto/limits.h"
#include "text/number.h"

#include <string.h>

static uint32_t item_at(struct item_table table, size_t at)
{
    return table.items ? table.items[at] : (uint32_t)at;
}

static bool put_bytes(void *into, const char *bytes, size_t length)
{
    return buffer_append(into, bytes, length);
}

/* `text` is followed by a NUL. */
static bool put_cell(struct buffer *into, bool first, struct span text)
{
    return buffer_append(into, ",", !first) && csv_cell_write(text.bytes, put_bytes, into);
}

static bool is_shown(struct item_table table, uint32_t attribute)
{
    return !json_object_get(table.notes, ground_set_attribute_name(table.set, attribute));
}

static bool put_row(struct item_table table, uint32_t item, struct buffer *into)
{
    const struct ground_set *set = table.set;
    const double *place = ground_set_place(set, item);
    char text[NUMBER_TEXT_SIZE];
    bool done = put_cell(into, true, ground_set_id(set, item));
    for (size_t half = 0; done && set->places && half < 2; half++)
        done = put_cell(into, false, place ? number_format(place[half], text) : span_of(""));
    for (uint32_t attribute = 0; done && attribute < ground_set_attribute_count(set); attribute++)
        done =
            !is_shown(table, attribute) || put_cell(into, false, ground_set_attribute(set, attribute, item));
    const char *name;
    const json_t *column;
    json_object_foreach (table.notes, name, column) {
        const json_t *note = json_object_get(column, ground_set_id(set, item).bytes);
        done = done && put_cell(into, false,
                                json_is_number(note) ? number_format(json_number_value(note), text)
                                                     : span_of(note ? json_string_value(note) : ""));
    }
    return done && buffer_append(into, "\r\n", 2);
}

static json_t *column_names(struct item_table table)
{
    json_auto_t *names = json_array();
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(table.set); attribute++)
        if (is_shown(table, attribute) &&
            json_array_append_new(names, json_string(ground_set_attribute_name(table.set, attribute))) != 0)
            return NULL;
    for (void *at = json_object_iter(table.notes); at; at = json_object_iter_next(table.notes, at))
        if (json_array_append_new(names, json_string(json_object_iter_key(at))) != 0)
            return NULL;
    return json_incref(names);
}

bool write_items_csv(struct item_table table, struct buffer *into)
{
    json_auto_t *names = column_names(table);
    bool done = names && buffer_print(into, "id%s", table.set->places ? ",lat,lon" : "");
    for (size_t at = 0; done && at < json_array_size(names); at++)
        done = put_cell(into, false, span_of(json_string_value(json_array_get(names, at))));
    done = done && buffer_append(into, "\r\n", 2);
    for (size_t at = 0; done && at < table.count; at++)
        done = put_row(table, item_at(table, at), into);
    return done;
}

static json_t *attribute_value(const char *name, struct span text)
{
    double numbers[LIMIT_COORDINATES];
    size_t count = strcmp(name, VECTOR_ATTRIBUTE) == 0 ? vector_parse(text, numbers, COUNT_OF(numbers)) : 0;
    if (!count)
        return json_stringn(text.bytes, text.length);
    json_auto_t *vector = json_array();
    for (size_t at = 0; at < count; at++)
        if (json_array_append_new(vector, json_real(numbers[at])) != 0)
            return NULL;
    return json_incref(vector);
}

static json_t *element_of(const struct ground_set *set, uint32_t item, bool with_place, json_t *notes)
{
    const double *place = with_place ? ground_set_place(set, item) : NULL;
    const char *id = ground_set_id(set, item).bytes;
    json_auto_t *element = place ? json_pack("{ss sf sf}", "id", id, "lat", place[0], "lon", place[1])
                                 : json_pack("{ss}", "id", id);
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(set); attribute++) {
        const char *name = ground_set_attribute_name(set, attribute);
        struct span text = ground_set_attribute(set, attribute, item);
        if (text.length && !json_object_get(notes, name) &&
            json_object_set_new(element, name, attribute_value(name, text)) != 0)
            return NULL;
    }
    const char *name;
    const json_t *column;
    json_object_foreach (notes, name, column)
        if (json_object_get(column, id) && json_object_set(element, name, json_object_get(column, id)) != 0)
            return NULL;
    return json_incref(element);
}

static json_t *feature_of(const struct ground_set *set, uint32_t item, json_t *notes)
{
    const double *place = ground_set_place(set, item);
    return json_pack("{ss ss so so}", "type", "Feature", "id", ground_set_id(set, item).bytes, "geometry",
                     place ? json_pack("{ss s[ff]}", "type", "Point", "coordinates", place[1], place[0])
                           : json_null(),
                     "properties", element_of(set, item, false, notes));
}

json_t *write_items_geojson(struct item_table table)
{
    json_auto_t *features = json_array();
    for (size_t at = 0; at < table.count; at++)
        if (json_array_append_new(features, feature_of(table.set, item_at(table, at), table.notes)) != 0)
            return NULL;
    return json_pack("{ss sO}", "type", "FeatureCollection", "features", features);
}

json_t *write_item_json(const struct ground_set *set, uint32_t item)
{
    return element_of(set, item, true, NULL);
}

json_t *write_items_json(struct item_table table)
{
    json_auto_t *elements = json_array();
    for (size_t at = 0; at < table.count; at++)
        if (json_array_append_new(elements, element_of(table.set, item_at(table, at), true, table.notes)) !=
            0)
            return NULL;
    uint32_t label = ground_set_label(table.set);
    return json_pack("{so so sO}", "label",
                     label == NO_NAME ? json_null()
                                      : json_string(ground_set_attribute_name(table.set, label)),
                     "attributes", column_names(table), "elements", elements);
}
