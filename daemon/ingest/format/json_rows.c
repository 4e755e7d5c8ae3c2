/* Turns parsed JSON values into records: an object's keys are its header, an array has none, and a GeoJSON
 * feature is its properties and its geometry. Files and inline rows both come through here. */
#include "base/memory.h"
#include "ingest/format/format.h"
#include "ingest/table/table.h"
#include "text/vocabulary.h"

#include <stdlib.h>

struct json_rows {
    struct consumer consumer; /* first, so that the reading's pointer to it leads here */
    struct reading *reading;
    struct cell *cells, *keys;
    size_t count, cell_capacity, key_capacity;
    struct records names; /* the keys that the consumer last began with */
    struct header header;
    bool begun;
    json_t *made; /* the geometry of the row in hand, if the file has it in another form */
};

static bool add(struct json_rows *rows, struct span key, const json_t *value)
{
    if (!RESERVE(rows->cells, rows->cell_capacity, rows->count + 1) ||
        !RESERVE(rows->keys, rows->key_capacity, rows->count + 1))
        return false;

    rows->keys[rows->count] = (struct cell){text_trim(key), NULL};
    rows->cells[rows->count++] = cell_of_json(value);
    return true;
}

static bool add_members(struct json_rows *rows, const json_t *constant)
{
    json_t *object = (json_t *)constant; /* Jansson has no iterator for a constant object */
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (!add(rows, (struct span){json_object_iter_key(at), json_object_iter_key_len(at)},
                 json_object_iter_value(at)))
            return false;
    return true;
}

static bool add_feature(struct json_rows *rows, const json_t *feature, const json_t *geometry,
                        struct header *header)
{
    const json_t *properties = json_object_get(feature, "properties");
    const json_t *id = json_object_get(feature, "id");
    if (!rows->begun && span_starts_with(plan_span(rows->reading->plan, "format"), "json"))
        settle(rows->reading, "format", "geojson");
    /* Exporters that write both put a mere row number in the feature's own id. */
    if ((id && !json_object_get(properties, "id") && !add(rows, span_of("id"), id)) ||
        !add_members(rows, properties) || !add(rows, span_of("geometry"), geometry))
        return false;
    header->preset[COLUMN_POINT] = rows->count;
    return true;
}

struct nested_place {
    const json_t *lat, *lon;
    size_t count;
};

static void find_places(const json_t *constant, struct nested_place *place)
{
    json_t *object = (json_t *)constant;
    const json_t *lat = member_among(object, LATITUDE_KEYS);
    const json_t *lon = lat ? member_among(object, LONGITUDE_KEYS) : NULL;
    if (lon) {
        *place = (struct nested_place){lat, lon, place->count + 1};
        return;
    }
    /* The corners of a box around the place are not places of the row. */
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (!span_is_one_of(span_of(json_object_iter_key(at)), "viewport|bounds"))
            find_places(json_object_iter_value(at), place);
}

/* A row with no place of its own takes that of the one object within it that has any, such as Overpass's
 * "center". Of several, ?point= chooses. */
static bool add_nested_place(struct json_rows *rows)
{
    const struct read_options *options = &rows->reading->options;
    struct nested_place place = {0};
    if (given(rows->reading, "point") || (options->dataset && options->dataset->kind != KIND_POINTS))
        return true;
    for (size_t at = 0; at < rows->count; at++)
        if (json_is_object(rows->cells[at].json))
            find_places(rows->cells[at].json, &place);
    for (size_t at = 0; place.count == 1 && at < rows->count; at++)
        if (name_traits(rows->keys[at].text) & (TRAIT_LAT | TRAIT_LON))
            return true;
    return place.count != 1 || (add(rows, span_of("lat"), place.lat) && add(rows, span_of("lon"), place.lon));
}

/* Esri's x is the longitude, unless it is projected and so far out of range. */
static bool add_esri_geometry(struct json_rows *rows, const json_t *geometry, struct header *header)
{
    const json_t *x = json_object_get(geometry, "x");
    const json_t *y = json_object_get(geometry, "y");
    json_decref(rows->made);
    rows->made = json_is_null(geometry) ? json_null()
                 : x && y               ? json_pack("{ss s[OO]}", "type", "Point", "coordinates", x, y)
                                        : json_pack("{ss s[]}", "type", "Shape", "coordinates");
    header->preset[COLUMN_POINT] = rows->count + 1;
    return rows->made && add(rows, span_of("geometry"), rows->made);
}

static bool flatten(struct json_rows *rows, const json_t *value, struct header *header)
{
    rows->count = 0;
    header->keyed = !json_is_array(value);
    if (json_is_array(value)) {
        for (size_t at = 0; at < json_array_size(value); at++)
            if (!add(rows, span_of(""), json_array_get(value, at)))
                return false;
        return true;
    }
    if (!json_is_object(value))
        return add(rows, span_of("id"), value);
    const json_t *geometry = json_object_get(value, "geometry");
    if (geometry &&
        (plan_says(value, "type", "Feature") || json_is_object(json_object_get(value, "properties"))))
        return add_feature(rows, value, geometry, header);
    if (plan_says(value, "type", "Point") && json_object_get(value, "coordinates"))
        return add_feature(rows, value, value, header);
    const json_t *attributes = json_object_get(value, "attributes");
    if (!json_is_object(attributes) || json_object_size(value) != 1U + (geometry != NULL))
        return add_members(rows, value) && add_nested_place(rows);
    return add_members(rows, attributes) && (!geometry || add_esri_geometry(rows, geometry, header));
}

static bool has_same_keys(const struct json_rows *rows, const struct header *header)
{
    const struct header *last = &rows->header;
    if (!rows->begun || last->keyed != header->keyed ||
        last->preset[COLUMN_POINT] != header->preset[COLUMN_POINT] ||
        (last->count != rows->count && (last->keyed || !last->ragged)))
        return false;
    for (size_t at = 0; last->keyed && at < rows->count; at++)
        if (!span_equal(last->names[at].text, rows->keys[at].text))
            return false;
    return true;
}

static bool begin(struct json_rows *rows, struct header header, const struct record *first,
                  struct fault *fault)
{
    rows->begun = false;
    records_release(&rows->names);
    if (header.keyed && !records_add(&rows->names, &(struct record){rows->keys, rows->count, first->line}))
        return fail_memory(fault);
    header.names = header.keyed ? rows->names.rows[0].cells : NULL;
    header.count = rows->count;
    header.line = first->line;
    header.sample = (struct rows){first, 1};
    rows->header = header;
    rows->begun = pass_header(rows->reading, &rows->header, fault);
    rows->header.sample = (struct rows){0};
    /* Each row has keys of its own, so it may be only this one that is at fault. */
    if (!rows->begun && fault->code == ERROR_BAD_FILE && rows->reading->rows)
        fault->code = ERROR_BAD_ROW;
    return rows->begun;
}

static bool take(struct json_rows *rows, const json_t *value, uint64_t line, struct fault *fault)
{
    bool agents = rows->reading->options.dataset != NULL;
    if (!json_is_object(value) && !json_is_array(value) &&
        (agents || !(json_is_string(value) || json_is_number(value))))
        return fail_row(fault, NULL,
                        agents ? "A row must be an object or an array."
                               : "An item must be an object or an id.");
    struct header header = {0};
    if (!flatten(rows, value, &header))
        return fail_memory(fault);
    struct record record = {rows->cells, rows->count, line};
    struct reading *reading = rows->reading;
    if (!rows->begun && !header.keyed && !reading->pointer && !given_as(reading, "header", "false") &&
        names_columns(reading, &record)) {
        OFFER(reading, "it is a row like the others", "header", "false");
        return fail_file(fault, NULL, "This list looks like a header. In JSON, write each row as an object.");
    }
    return (has_same_keys(rows, &header) || begin(rows, header, &record, fault)) &&
           pass_record(reading, &record, fault);
}

bool pass_json(struct reading *reading, const json_t *value, uint64_t line, struct fault *fault)
{
    if (reading->incomplete)
        return fail_memory(fault);
    return take((struct json_rows *)reading->consumer, value, line, fault) ||
           reading_reject(reading, line, fault);
}

bool read_records(struct reading *reading, struct source *file, struct consumer consumer, struct fault *fault)
{
    struct json_rows rows = {consumer, .reading = reading};
    reading->consumer = &rows.consumer;
    bool done = file ? read_file(reading, file, fault)
                     : json_is_array(reading->inline_rows) || fail_at(fault, ERROR_INVALID, reading->pointer,
                                                                      "%s must be a list.", reading->pointer);
    for (size_t at = 0; done && at < json_array_size(reading->inline_rows); at++)
        done = pass_json(reading, json_array_get(reading->inline_rows, at), at + 1, fault);
    reading->consumer = NULL;
    free(rows.cells);
    free(rows.keys);
    json_decref(rows.made);
    records_release(&rows.names);
    return done;
}
