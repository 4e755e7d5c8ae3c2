/* Reads a zipped shapefile of points, in degrees. A shape's number is its line.
 *
 * Its .shp and its .dbf are two lists of records in step, so both stream. shapelib reads only files in which
 * it can seek, and the code to give it those is longer than this. */
#include "base/memory.h"
#include "ingest/archive/zip_file.h"
#include "ingest/format/format.h"
#include "ingest/text/charset.h"
#include "proto/limits.h"

#include <math.h>

enum {
    SHAPES_HEADER_BYTES = 100,
    DESCRIPTOR_BYTES = 32, /* of the table, and of each of its fields */
    LONGEST_NAME = 11,
    /* The last digit of a type tells these from lines and areas, with or without a height. */
    SHAPE_POINT = 1,
    SHAPE_POINTS = 8
};

struct shapefile {
    struct reading *reading;
    struct zip_entry *shapes, *table;
    struct charset *charset;
    struct span fields; /* their descriptors */
};

static bool refuse_damage(struct fault *fault)
{
    return fail(fault, ERROR_BAD_FILE,
                "The shapefile is damaged or incomplete. Zip its .shp, .shx, .dbf and .prj files together.");
}

static struct zip_entry part_beside(const struct zip_entry *shapes, const char *extension)
{
    struct span name = zip_entry_name(shapes->archive, shapes->number);
    struct clause other = clause("%.*s%s", (int)name.length - 3, name.bytes, extension);
    return zip_entry_of(shapes->archive, zip_entry_find(shapes->archive, other.text));
}

static bool take_exactly(struct zip_entry *part, size_t length, struct span *bytes, struct fault *fault)
{
    return source_take(&part->source, length, bytes, fault) &&
           (bytes->length == length || refuse_damage(fault));
}

/* Degrees from Greenwich, on the ellipsoid of WGS 84 or that of GRS 80. Datums on those lie within a few
 * metres of WGS 84, but for Greece's and Israel's. A file with no .prj is held only to the range of degrees.
 */
static bool is_wgs84(const char *text)
{
    struct span projection = text_trim(span_of(text));
    const char *meridian = strcasestr(text, "PRIMEM[");
    return !projection.length ||
           (span_starts_with(projection, "GEO") && strstr(text, "6378137") && strstr(text, "298.257") &&
            (!meridian || strncasecmp(meridian, "PRIMEM[\"Greenwich", 17) == 0) &&
            strstr(text, "0.01745329") && !strcasestr(text, "GGRS") && !strcasestr(text, "Greek") &&
            !strcasestr(text, "Israel"));
}

static bool check_geometry(struct shapefile *file, struct fault *fault)
{
    AUTO(zip_entry_release) struct zip_entry projection = part_beside(file->shapes, "prj");
    struct span header, stated;
    if (!take_exactly(file->shapes, SHAPES_HEADER_BYTES, &header, fault) ||
        !source_peek(&projection.source, SOURCE_PIECE_BYTES, &stated, fault))
        return false;
    uint64_t type = integer_at(header.bytes + 32, 4, false);
    if (integer_at(header.bytes, 4, true) != 9994)
        return refuse_damage(fault);
    if (type >= 30 || (type % 10 != SHAPE_POINT && type % 10 != SHAPE_POINTS))
        return fail(
            fault, ERROR_BAD_FILE,
            "The shapefile holds lines or polygons. Unzip it and take their centres with GDAL: ogr2ogr "
            "-t_srs EPSG:4326 -dialect sqlite -sql \"SELECT ST_Centroid(geometry), * FROM NAME\" "
            "points.geojson NAME.shp");
    return is_wgs84(stated.bytes) ||
           fail(fault, ERROR_BAD_FILE,
                "The shapefile holds points in projected coordinates or another datum, by its .prj. Unzip it "
                "and convert it to WGS 84 with GDAL: ogr2ogr -t_srs EPSG:4326 points.geojson NAME.shp");
}

/* By ?encoding=, the .cpg or the table's language byte. The byte 87 says only that it is some Windows's own.
 */
static bool choose_encoding(struct shapefile *file, uint64_t language, struct fault *fault)
{
    static const uint16_t PAGES[256] = {
        [1] = 437,    [2] = 850,    [3] = 1252,   [8] = 865,    [19] = 932,   [31] = 852,
        [38] = 866,   [77] = 936,   [78] = 949,   [79] = 950,   [80] = 874,   [88] = 1252,
        [89] = 1252,  [100] = 852,  [101] = 866,  [102] = 865,  [106] = 737,  [107] = 857,
        [120] = 950,  [121] = 949,  [122] = 936,  [123] = 932,  [124] = 874,  [125] = 1255,
        [126] = 1256, [200] = 1250, [201] = 1251, [202] = 1254, [203] = 1253, [204] = 1257};
    AUTO(zip_entry_release) struct zip_entry code_page = part_beside(file->shapes, "cpg");
    struct span stated = plan_span(file->reading->options.given, "encoding");
    if (!stated.length && !source_peek(&code_page.source, sizeof(struct excerpt), &stated, fault))
        return false;
    stated = text_trim(stated);
    uint64_t page = stated.length ? 0 : PAGES[language];
    stated = span_after(stated, span_starts_with(stated, "ANSI ")  ? 5
                                : span_starts_with(stated, "OEM ") ? 4
                                                                   : 0);
    struct clause name =
        span_starts_with(stated, "8859")
            ? clause("iso-8859-%s", excerpt(span_after(stated, 4U + span_has(stated, '-'))).text)
        : !page && !digits_parse(stated, &page) ? clause("%s", excerpt(stated).text)
        : page == 65001                         ? clause("utf-8")
                                                : clause("cp%d", (int)page);
    return charset_open(file->charset, file->reading, span_of(name.text), fault);
}

/* A field is padded with spaces, and a name with NULs. */
static json_t *decode(struct shapefile *file, const char *raw, size_t width, struct fault *fault)
{
    struct span field = {raw, strnlen(raw, width)};
    if (!charset_convert(file->charset, &(struct span){raw, field.length}, true)) {
        offer_encodings(file->reading, field);
        (void)fail_file(fault, NULL,
                        "A field is not valid %s. Say which encoding the shapefile has, or add its .cpg.",
                        plan_text(file->reading->plan, "encoding"));
        return NULL;
    }
    struct span text = text_trim((struct span){file->charset->text, file->charset->length});
    json_t *string = json_stringn(text.bytes, text.length);
    return string || fail_memory(fault) ? string : NULL;
}

/* A descriptor has the field's name, then its type, and at 16 its width. */
static bool add_fields(struct shapefile *file, struct span record, json_t *properties, struct fault *fault)
{
    for (struct span field = file->fields; field.length >= DESCRIPTOR_BYTES && *field.bytes != '\r';
         field = span_after(field, DESCRIPTOR_BYTES)) {
        size_t width = integer_at(field.bytes + 16, 1, false);
        char type = field.bytes[LONGEST_NAME];
        if (width > record.length)
            return refuse_damage(fault);
        struct span raw = text_trim((struct span){record.bytes, width});
        bool is_number = type == 'N' || type == 'F';
        bool is_absent = span_starts_with(raw, is_number     ? "*"
                                               : type == 'D' ? "00000000"
                                                             : "?") &&
                         strchr("NFDL", type);
        json_auto_t *name = decode(file, field.bytes, LONGEST_NAME, fault);
        json_auto_t *text = name ? decode(file, record.bytes, is_absent ? 0 : width, fault) : NULL;
        if (!text)
            return false;
        /* A whole number may be written as 7.000000, and must be the id 7. */
        double value = 0;
        bool is_real = is_number && span_has(raw, '.') && number_parse(raw, MARK_POINT, &value) == NUMBER_OK;
        reading_set(file->reading, properties, json_string_value(name),
                    is_real ? json_real(value) : json_incref(text));
        record = span_after(record, width);
    }
    return true;
}

/* A shape has its type and then, if it is a group, a box and a count before its points. */
static json_t *geometry_of(struct span shape)
{
    uint64_t type = integer_at(shape.bytes, 4, false) % 10;
    size_t at = type == SHAPE_POINTS ? 40 : 4;
    double place[2] = {NAN, NAN};
    uint64_t count = type != SHAPE_POINTS ? type
                     : shape.length < at  ? 0
                                          : integer_at(shape.bytes + at - 4, 4, false);
    for (size_t axis = 0; axis < 2 && count == 1 && shape.length >= at + sizeof place; axis++)
        memcpy(&place[axis], &(uint64_t){integer_at(shape.bytes + at + 8 * axis, 8, false)}, sizeof *place);
    if (!count)
        return json_null();
    return isfinite(place[0]) && isfinite(place[1])
               ? json_pack("{ss s[ff]}", "type", "Point", "coordinates", place[0], place[1])
               : json_pack("{ss s[]}", "type", "MultiPoint", "coordinates");
}

/* A shape follows its number and its length in pairs of bytes. A record starts with * if it is deleted. */
static bool read_shape(struct shapefile *file, uint64_t number, size_t record_bytes, struct fault *fault)
{
    struct span shape;
    struct span record;
    if (!take_exactly(file->shapes, 8, &shape, fault))
        return false;
    size_t length = 2 * integer_at(shape.bytes + 4, 4, true);
    if (length < 4 || length > LIMIT_LINE_BYTES || !record_bytes)
        return refuse_damage(fault);
    if (!take_exactly(file->shapes, length, &shape, fault) ||
        !take_exactly(file->table, record_bytes, &record, fault))
        return false;
    if (*record.bytes == '*')
        return true;
    json_auto_t *feature =
        json_pack("{ss s{} so}", "type", "Feature", "properties", "geometry", geometry_of(shape));
    if (!feature)
        return fail_memory(fault);
    return add_fields(file, span_after(record, 1), json_object_get(feature, "properties"), fault)
               ? pass_json(file->reading, feature, number, fault)
               : reading_reject(file->reading, number, fault);
}

bool read_shapefile(struct zip_reader *zip, size_t entry, struct fault *fault)
{
    AUTO(zip_entry_release) struct zip_entry shapes = zip_entry_of(zip, entry);
    AUTO(zip_entry_release) struct zip_entry table = part_beside(&shapes, "dbf");
    AUTO(charset_release) struct charset charset = {0};
    struct shapefile file = {zip->reading, &shapes, &table, .charset = &charset};
    settle(zip->reading, "format", "shapefile");
    struct span bytes;
    if (!take_exactly(&table, DESCRIPTOR_BYTES, &bytes, fault))
        return false;
    uint64_t count = integer_at(bytes.bytes + 4, 4, false);
    size_t header_bytes = integer_at(bytes.bytes + 8, 2, false);
    size_t record_bytes = integer_at(bytes.bytes + 10, 2, false);
    if (header_bytes <= DESCRIPTOR_BYTES)
        return refuse_damage(fault);
    if (!check_geometry(&file, fault) ||
        !choose_encoding(&file, integer_at(bytes.bytes + 29, 1, false), fault) ||
        !take_exactly(&table, header_bytes - DESCRIPTOR_BYTES, &bytes, fault))
        return false;
    AUTO_FREE char *fields = array_copy(bytes.bytes, bytes.length, 1);
    if (!fields)
        return fail_memory(fault);
    file.fields = (struct span){fields, bytes.length};
    for (uint64_t number = 1; number <= count; number++)
        if (!read_shape(&file, number, record_bytes, fault))
            return false;
    /* An editor puts a shape that has grown at the end, where it is out of step. Only an entry's end shows
     * its checksum. */
    return source_peek(&table.source, SOURCE_PIECE_BYTES, &bytes, fault) &&
           source_peek(&shapes.source, 8, &bytes, fault) && (bytes.length < 8 || refuse_damage(fault));
}
