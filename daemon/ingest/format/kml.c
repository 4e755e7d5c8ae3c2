/* KML: each Placemark becomes a GeoJSON feature, with its name, description and ExtendedData as properties.
 */
#include "ingest/format/format.h"
#include "ingest/format/json_rows.h"
#include "ingest/text/xml.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <string.h>

struct kml {
    struct xml xml;
    struct json_rows rows;
    struct buffer key; /* of the datum in hand */
    bool links, has_placemarks;

    /* The Placemark in hand, or NULL. */
    json_t *feature;
    uint64_t line;
    unsigned depth, shapes;
    size_t bytes;
    bool in_point;
};

static bool starts(struct span text)
{
    return span_starts_with(text, "<") &&
           (memmem(text.bytes, text.length, "<kml", 4) || memmem(text.bytes, text.length, ":kml ", 5) ||
            memmem(text.bytes, text.length, "<Placemark", 10));
}

static bool set_property(struct kml *kml, const char *key, struct span text, struct fault *fault)
{
    enum {
        BYTES_PER_PROPERTY = 64
    };
    kml->bytes += strlen(key) + text.length + BYTES_PER_PROPERTY;
    if (kml->bytes > LIMIT_LINE_BYTES)
        return fail_line(fault, ERROR_TOO_LARGE, kml->line, "A Placemark may hold at most %d bytes.",
                         LIMIT_LINE_BYTES);
    json_t *properties = json_object_get(kml->feature, "properties");
    return json_object_set_new(properties, key, json_stringn(text.bytes, text.length)) == 0 ||
           fail_memory(fault);
}

static bool set_geometry(struct kml *kml, json_t *geometry, struct fault *fault)
{
    return json_object_set_new(kml->feature, "geometry", geometry) == 0 || fail_memory(fault);
}

static bool open_placemark(struct kml *kml, const char *id, struct fault *fault)
{
    kml->feature = json_pack("{ss s{} sn}", "type", "Feature", "properties", "geometry");
    kml->line = xml_line(&kml->xml);
    kml->depth = kml->xml.depth;
    kml->bytes = kml->shapes = 0;
    kml->has_placemarks = true;
    return (kml->feature && (!*id || json_object_set_new(kml->feature, "id", json_string(id)) == 0)) ||
           fail_memory(fault);
}

static bool open_element(void *context, const char *name, const char **attributes, struct fault *fault)
{
    struct kml *kml = context;
    kml->links |= strcmp(name, "NetworkLink") == 0;
    if (!kml->feature)
        return strcmp(name, "Placemark") != 0 || open_placemark(kml, xml_attribute(attributes, "id"), fault);
    if (span_is_one_of(span_of(name), "Data|SimpleData")) {
        kml->key.length = 0;
        return buffer_print(&kml->key, "%s", xml_attribute(attributes, "name")) || fail_memory(fault);
    }
    if (!span_is_one_of(span_of(name), "Point|LineString|LinearRing|Polygon|Track|Model"))
        return true;
    /* It counts as a point only once its coordinates have come, and if no other shape does. */
    kml->in_point = kml->shapes++ == 0 && strcmp(name, "Point") == 0;
    return set_geometry(kml, json_pack("{ss s[]}", "type", "Shape", "coordinates"), fault);
}

static bool take_coordinates(struct kml *kml, struct span text, struct fault *fault)
{
    struct span lon = span_cut(&text, ',');
    struct span lat = span_cut(&text, ',');
    kml->in_point = false;
    return set_geometry(kml,
                        json_pack("{ss s[s%s%]}", "type", "Point", "coordinates", lon.bytes, lon.length,
                                  lat.bytes, lat.length),
                        fault);
}

static bool close_element(void *context, const char *name, struct span text, struct fault *fault)
{
    struct kml *kml = context;
    if (!kml->feature)
        return true;
    if (kml->xml.depth == kml->depth) {
        json_auto_t *feature = kml->feature;
        kml->feature = NULL;
        return json_rows_take(&kml->rows, feature, kml->line, fault);
    }
    if (kml->in_point && strcmp(name, "coordinates") == 0)
        return take_coordinates(kml, text, fault);
    if (kml->xml.depth == kml->depth + 1 && span_is_one_of(span_of(name), "name|description|address"))
        return set_property(kml, name, text, fault);
    return !kml->key.length || !span_is_one_of(span_of(name), "value|SimpleData") ||
           set_property(kml, kml->key.bytes, text, fault);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct kml *kml = context;
    return xml_stage(&kml->xml).feed(&kml->xml, piece, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct kml *kml = context;
    if (!xml_stage(&kml->xml).finish(&kml->xml, fault))
        return false;
    if (!kml->has_placemarks)
        return fail(fault, ERROR_BAD_FILE,
                    "The KML has no Placemark. Export the places themselves, not a link to them.");
    if (kml->links && !accepts(kml->rows.reading, "partial", "its own places are enough"))
        return fail(fault, ERROR_BAD_FILE, "The KML links to other files, which are not read.");
    return kml->rows.consumer.finish(kml->rows.consumer.context, fault);
}

static struct stage open_kml(void *state, struct reading *reading, struct consumer consumer)
{
    struct kml *kml = state;
    kml->xml =
        (struct xml){.open = open_element, .close = close_element, .context = kml, .encoding = "UTF-8"};
    kml->rows = (struct json_rows){.reading = reading, .consumer = consumer};
    return (struct stage){feed, finish, kml};
}

static void release(void *state)
{
    struct kml *kml = state;
    xml_release(&kml->xml);
    json_rows_release(&kml->rows);
    buffer_release(&kml->key);
    json_decref(kml->feature);
}

const struct format KML_FORMAT = {
    .name = "kml",
    .uses = FOR_PLACES | FOR_GROUND_SETS,
    .misuse = "A KML file holds places. Declare a dataset of the kind \"points\".",
    .starts = starts,
    .size = sizeof(struct kml),
    .open = open_kml,
    .release = release,
};
