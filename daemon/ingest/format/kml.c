/* KML: each Placemark becomes a GeoJSON feature, with its name, description and ExtendedData as properties.
 */
#include "ingest/format/format.h"
#include "ingest/text/xml.h"
#include "proto/limits.h"

struct kml {
    struct reading *reading;
    struct buffer key; /* of the datum in hand */
    bool links;

    /* The Placemark in hand, or NULL. */
    json_t *feature;
    uint64_t line;
    unsigned depth, shapes;
    size_t bytes;
    bool in_point;
};

static bool set_property(struct kml *kml, const char *key, struct span text, struct fault *fault)
{
    enum {
        BYTES_PER_PROPERTY = 64
    };
    kml->bytes += strlen(key) + text.length + BYTES_PER_PROPERTY;
    if (kml->bytes > LIMIT_LINE_BYTES)
        return fail_line(fault, ERROR_TOO_LARGE, kml->line, "A Placemark may hold at most %d bytes.",
                         LIMIT_LINE_BYTES);
    reading_set(kml->reading, json_object_get(kml->feature, "properties"), key,
                json_stringn(text.bytes, text.length));
    return true;
}

static bool open_placemark(struct kml *kml, const struct xml_tag *tag, struct fault *fault)
{
    struct span id = xml_attribute(tag, "id");
    kml->feature = json_pack("{ss s{} sn}", "type", "Feature", "properties", "geometry");
    if (id.length)
        reading_set(kml->reading, kml->feature, "id", json_string(id.bytes));
    kml->line = tag->line;
    kml->depth = tag->depth;
    kml->bytes = kml->shapes = 0;
    return kml->feature || fail_memory(fault);
}

static bool open_element(struct kml *kml, const struct xml_tag *tag, struct fault *fault)
{
    const char *name = tag->name;
    if (span_is_one_of(span_of(name), "Data|SimpleData")) {
        kml->key.length = 0;
        return buffer_print(&kml->key, "%s", xml_attribute(tag, "name").bytes) || fail_memory(fault);
    }
    if (!span_is_one_of(span_of(name), "Point|LineString|LinearRing|Polygon|Track|Model"))
        return true;
    /* It counts as a point only once its coordinates have come, and if no other shape does. */
    kml->in_point = kml->shapes++ == 0 && strcmp(name, "Point") == 0;
    reading_set(kml->reading, kml->feature, "geometry",
                json_pack("{ss s[]}", "type", "Shape", "coordinates"));
    return true;
}

static bool take_tag(void *context, const struct xml_tag *tag, struct fault *fault)
{
    struct kml *kml = context;
    struct span name = span_of(tag->name);
    kml->links |= xml_opens(tag, "NetworkLink");
    if (!kml->feature)
        return !xml_opens(tag, "Placemark") || open_placemark(kml, tag, fault);
    if (tag->attributes)
        return open_element(kml, tag, fault);
    if (tag->depth == kml->depth) {
        json_auto_t *feature = kml->feature;
        kml->feature = NULL;
        return pass_json(kml->reading, feature, kml->line, fault);
    }
    if (kml->in_point && xml_closes(tag, "coordinates")) {
        struct span rest = tag->text, lon = span_cut(&rest, ','), lat = span_cut(&rest, ',');
        kml->in_point = false;
        reading_set(kml->reading, kml->feature, "geometry",
                    json_pack("{ss s[s%s%]}", "type", "Point", "coordinates", lon.bytes, lon.length,
                              lat.bytes, lat.length));
    }
    if (tag->depth == kml->depth + 1 && span_is_one_of(name, "name|description|address"))
        return set_property(kml, tag->name, tag->text, fault);
    return !kml->key.length || !span_is_one_of(name, "value|SimpleData") ||
           set_property(kml, kml->key.bytes, tag->text, fault);
}

bool read_kml(struct reading *reading, struct source *source, struct fault *fault)
{
    struct kml kml = {.reading = reading};
    bool done = xml_read(source, "UTF-8", take_tag, &kml, fault);
    buffer_release(&kml.key);
    json_decref(kml.feature);
    if (done && !kml.line)
        return fail(fault, ERROR_BAD_FILE,
                    "The KML has no Placemark. Export the places themselves, not a link to them.");
    return done && (!kml.links || accepts(reading, "partial", "its own places are enough") ||
                    fail(fault, ERROR_BAD_FILE, "The KML links to other files, which are not read."));
}
