#include "items/writer.h"

#include "items/ground_set_parts.h"
#include "proto/csv_cell.h"
#include "proto/limits.h"
#include "text/number.h"

#include <string.h>

static uint32_t item_at(const uint32_t *items, size_t at)
{
    return items ? items[at] : (uint32_t)at;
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

static bool put_row(const struct ground_set *set, uint32_t item, struct buffer *into)
{
    const double *place = ground_set_place(set, item);
    bool done = put_cell(into, true, ground_set_id(set, item));
    for (size_t half = 0; done && set->places && half < 2; half++) {
        char text[NUMBER_TEXT_SIZE];
        done = put_cell(into, false, place ? number_format(place[half], text) : span_of(""));
    }
    for (uint32_t attribute = 0; done && attribute < ground_set_attribute_count(set); attribute++)
        done = put_cell(into, false, ground_set_attribute(set, attribute, item));
    return done && buffer_append(into, "\r\n", 2);
}

bool write_items_csv(const struct ground_set *set, const uint32_t *items, size_t count, struct buffer *into)
{
    bool done = buffer_print(into, "id%s", set->places ? ",lat,lon" : "");
    for (uint32_t attribute = 0; done && attribute < ground_set_attribute_count(set); attribute++)
        done = put_cell(into, false, names_get(&set->attributes.names, attribute));
    done = done && buffer_append(into, "\r\n", 2);
    for (size_t at = 0; done && at < count; at++)
        done = put_row(set, item_at(items, at), into);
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

static json_t *element_of(const struct ground_set *set, uint32_t item, bool with_place)
{
    const double *place = with_place ? ground_set_place(set, item) : NULL;
    const char *id = ground_set_id(set, item).bytes;
    json_auto_t *element = place ? json_pack("{ss sf sf}", "id", id, "lat", place[0], "lon", place[1])
                                 : json_pack("{ss}", "id", id);
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(set); attribute++) {
        const char *name = ground_set_attribute_name(set, attribute);
        struct span text = ground_set_attribute(set, attribute, item);
        if (text.length && json_object_set_new(element, name, attribute_value(name, text)) != 0)
            return NULL;
    }
    return json_incref(element);
}

static json_t *feature_of(const struct ground_set *set, uint32_t item)
{
    const double *place = ground_set_place(set, item);
    return json_pack("{ss ss so so}", "type", "Feature", "id", ground_set_id(set, item).bytes, "geometry",
                     place ? json_pack("{ss s[ff]}", "type", "Point", "coordinates", place[1], place[0])
                           : json_null(),
                     "properties", element_of(set, item, false));
}

json_t *write_items_geojson(const struct ground_set *set, const uint32_t *items, size_t count)
{
    json_auto_t *features = json_array();
    for (size_t at = 0; at < count; at++)
        if (json_array_append_new(features, feature_of(set, item_at(items, at))) != 0)
            return NULL;
    return json_pack("{ss sO}", "type", "FeatureCollection", "features", features);
}

json_t *write_item_json(const struct ground_set *set, uint32_t item)
{
    return element_of(set, item, true);
}

json_t *write_items_json(const struct ground_set *set, const uint32_t *items, size_t count)
{
    json_auto_t *names = json_array();
    json_auto_t *elements = json_array();
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(set); attribute++)
        if (json_array_append_new(names, json_string(ground_set_attribute_name(set, attribute))) != 0)
            return NULL;
    for (size_t at = 0; at < count; at++)
        if (json_array_append_new(elements, write_item_json(set, item_at(items, at))) != 0)
            return NULL;
    uint32_t label = ground_set_label(set);
    return json_pack("{so sO sO}", "label",
                     label == NO_NAME ? json_null() : json_string(ground_set_attribute_name(set, label)),
                     "attributes", names, "elements", elements);
}
