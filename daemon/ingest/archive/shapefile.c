/* Reads a zipped shapefile of points, in degrees, through shapelib. A shape's number is its line. */
#include "ingest/archive/archive.h"

#include "base/memory.h"
#include "ingest/format/json_rows.h"
#include "ingest/text/charset.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <endian.h>
#include <math.h>
#include <shapefil.h>
#include <string.h>

enum part {
    PART_SHAPES,
    PART_INDEX,
    PART_TABLE,
    PART_PROJECTION,
    PART_ENCODING,
    PART_COUNT
};

static const char *const EXTENSIONS[PART_COUNT] = {"shp", "shx", "dbf", "prj", "cpg"};

enum {
    MOST_SHAPES = 4000000, /* shapelib keeps 16 bytes for each */
    INDEX_HEADER_BYTES = 100,
    INDEX_ENTRY_BYTES = 8,
    LONGEST_FIELD = 255
};

struct shapefile {
    struct reading *reading;
    struct part_file {
        struct spool spool;
        uint64_t position;
    } parts[PART_COUNT];
    struct fault failure; /* of a spool, which shapelib cannot pass on */
    SHPHandle shapes;
    DBFHandle table;
    struct charset charset;
    struct json_rows rows;
};

/* shapelib's hooks have no context. This is the file that the thread is reading. */
static _Thread_local struct shapefile *current;

static SAFile open_part(const char *name, const char *access)
{
    (void)access;
    for (enum part part = PART_SHAPES; part <= PART_TABLE; part++)
        if (strcmp(strrchr(name, '.') + 1, EXTENSIONS[part]) == 0)
            return (SAFile)(void *)&current->parts[part];
    return NULL;
}

static SAOffset read_part(void *into, SAOffset size, SAOffset count, SAFile handle)
{
    struct part_file *file = (void *)handle;
    uint64_t left = file->position < file->spool.length ? file->spool.length - file->position : 0;
    count = !size ? 0 : count < left / size ? count : left / size;
    if (!spool_read(&file->spool, file->position, into, size * count, &current->failure))
        return 0;
    file->position += size * count;
    return count;
}

static SAOffset seek_part(SAFile handle, SAOffset offset, int whence)
{
    struct part_file *file = (void *)handle;
    file->position = offset + (whence == SEEK_END   ? file->spool.length
                               : whence == SEEK_CUR ? file->position
                                                    : 0);
    return 0;
}

static SAOffset tell_part(SAFile handle)
{
    return ((struct part_file *)(void *)handle)->position;
}

static int close_part(SAFile handle)
{
    (void)handle;
    return 0;
}

/* shapelib would write its complaints about a private file to the log. */
static void keep_quiet(const char *message)
{
    (void)message;
}

static void shapefile_release(struct shapefile *file)
{
    if (file->shapes)
        SHPClose(file->shapes);
    if (file->table)
        DBFClose(file->table);
    charset_release(&file->charset);
    for (enum part part = 0; part < PART_COUNT; part++)
        spool_release(&file->parts[part].spool);
    json_rows_release(&file->rows);
}

static bool refuse_damage(const struct shapefile *file, struct fault *fault)
{
    if (file->failure.code) {
        *fault = file->failure;
        return false;
    }
    return fail(fault, ERROR_BAD_FILE,
                "The shapefile is damaged or incomplete. Zip its .shp, .shx, .dbf and .prj files together.");
}

static bool fill_spool(void *spool, struct span piece, struct fault *fault)
{
    return spool_append(spool, piece, fault);
}

static bool unpack_parts(struct shapefile *file, struct zip_reader *zip, struct span stem,
                         struct fault *fault)
{
    for (enum part part = 0; part < PART_COUNT; part++) {
        AUTO(buffer_release) struct buffer name = {0};
        if (!buffer_print(&name, "%.*s.%s", (int)stem.length, stem.bytes, EXTENSIONS[part]))
            return fail_memory(fault);
        size_t entry = zip_entry_find(zip, name.bytes);
        if (entry != NO_ENTRY &&
            !zip_entry_read(zip, entry, (struct stage){fill_spool, NULL, &file->parts[part].spool}, fault))
            return false;
    }
    return true;
}

static struct span text_of(const struct shapefile *file, enum part part)
{
    const struct buffer *text = &file->parts[part].spool.start;
    return text_trim(span_of(text->length ? text->bytes : ""));
}

/* shapelib makes room for all that the index claims, so its claims are checked first. */
static bool check_index(struct shapefile *file, struct fault *fault)
{
    enum {
        LENGTH_AT = 24
    };
    struct spool *index = &file->parts[PART_INDEX].spool;
    uint32_t words = 0;
    if (index->length > INDEX_HEADER_BYTES + (uint64_t)MOST_SHAPES * INDEX_ENTRY_BYTES)
        return fail(fault, ERROR_TOO_LARGE, "A shapefile may have at most %d shapes. Export it as CSV.",
                    MOST_SHAPES);
    if (index->length < INDEX_HEADER_BYTES ||
        !spool_read(index, LENGTH_AT, &words, sizeof words, &file->failure) ||
        (uint64_t)be32toh(words) * 2 > index->length)
        return refuse_damage(file, fault);
    return true;
}

/* Degrees from Greenwich, on the ellipsoid of WGS 84 or that of GRS 80. Datums on those lie within a few
 * metres of WGS 84, but for Greece's. A file with no .prj is held only to the range of degrees. */
static bool is_wgs84(struct span projection)
{
    const char *text = projection.bytes;
    const char *meridian = strcasestr(text, "PRIMEM[");
    return !projection.length ||
           (span_starts_with(projection, "GEO") && strstr(text, "6378137") && strstr(text, "298.257") &&
            (!meridian || strncasecmp(meridian, "PRIMEM[\"Greenwich", 17) == 0) &&
            strstr(text, "0.01745329") && !strcasestr(text, "GGRS") && !strcasestr(text, "Greek"));
}

static bool check_geometry(const struct shapefile *file, struct fault *fault)
{
    /* The last digit tells points, lines, areas and groups of points apart, with or without a height. */
    int type = file->shapes->nShapeType % 10;
    if (file->shapes->nShapeType == SHPT_MULTIPATCH || (type != SHPT_POINT && type != SHPT_MULTIPOINT))
        return fail(
            fault, ERROR_BAD_FILE,
            "The shapefile holds lines or polygons. Unzip it and take their centres with GDAL: ogr2ogr "
            "-t_srs EPSG:4326 -dialect sqlite -sql \"SELECT ST_Centroid(geometry), * FROM NAME\" "
            "points.geojson NAME.shp");
    return is_wgs84(text_of(file, PART_PROJECTION)) ||
           fail(fault, ERROR_BAD_FILE,
                "The shapefile holds points in projected coordinates or another datum, by its .prj. Unzip it "
                "and convert it to WGS 84 with GDAL: ogr2ogr -t_srs EPSG:4326 points.geojson NAME.shp");
}

/* By ?encoding=, the .cpg or the table's language byte. The byte 87 says only that it is some Windows's own.
 */
static bool choose_encoding(struct shapefile *file, struct fault *fault)
{
    static const uint16_t PAGES[256] = {
        [1] = 437,    [2] = 850,    [3] = 1252,   [8] = 865,    [19] = 932,   [31] = 852,
        [38] = 866,   [77] = 936,   [78] = 949,   [79] = 950,   [80] = 874,   [88] = 1252,
        [89] = 1252,  [100] = 852,  [101] = 866,  [102] = 865,  [106] = 737,  [107] = 857,
        [120] = 950,  [121] = 949,  [122] = 936,  [123] = 932,  [124] = 874,  [125] = 1255,
        [126] = 1256, [200] = 1250, [201] = 1251, [202] = 1254, [203] = 1253, [204] = 1257};
    const char *asked = given(file->reading, "encoding");
    struct span stated = asked ? span_of(asked) : text_of(file, PART_ENCODING);
    uint64_t page = stated.length ? 0 : PAGES[file->table->iLanguageDriver & 0xff];
    stated = span_after(stated, span_starts_with(stated, "ANSI ")  ? 5
                                : span_starts_with(stated, "OEM ") ? 4
                                                                   : 0);
    struct clause name =
        span_starts_with(stated, "8859")
            ? clause("iso-8859-%s", excerpt(span_after(stated, 4U + span_has(stated, '-'))).text)
        : !page && !digits_parse(stated, &page) ? clause("%s", excerpt(stated).text)
        : page == 65001                         ? clause("utf-8")
                                                : clause("cp%d", (int)page);
    return charset_open(&file->charset, file->reading, span_of(name.text), fault);
}

static bool decode(struct shapefile *file, const char *raw, char text[4 * LONGEST_FIELD + 1],
                   struct fault *fault)
{
    struct span field = {raw, strnlen(raw, LONGEST_FIELD)};
    if (charset_convert(&file->charset, &(struct span){raw, field.length}, true) &&
        file->charset.length <= 4 * (size_t)LONGEST_FIELD) {
        *(char *)mempcpy(text, file->charset.text, file->charset.length) = '\0';
        return true;
    }
    offer_encodings(file->reading, field);
    return fail_file(fault, NULL,
                     "A field is not valid %s. Say which encoding the shapefile has, or add its .cpg.",
                     plan_text(file->reading->plan, "encoding"));
}

static bool add_field(struct shapefile *file, int shape, int field, json_t *properties, struct fault *fault)
{
    char raw_name[XBASE_FLDNAME_LEN_READ + 1];
    char name[4 * LONGEST_FIELD + 1];
    char text[4 * LONGEST_FIELD + 1];
    DBFFieldType type = DBFGetFieldInfo(file->table, field, raw_name, NULL, NULL);
    bool absent = DBFIsAttributeNULL(file->table, shape, field);
    const char *raw = DBFReadStringAttribute(file->table, shape, field);
    if (!raw)
        return refuse_damage(file, fault);
    if (!decode(file, raw_name, name, fault) || !decode(file, absent ? "" : raw, text, fault))
        return false;
    /* A whole number may be written as 7.000000, and must be the id 7. */
    double value = 0;
    bool real =
        type == FTDouble && strchr(text, '.') && number_parse(span_of(text), MARK_POINT, &value) == NUMBER_OK;
    return json_object_set_new(properties, name, real ? json_real(value) : json_string(text)) == 0 ||
           fail_memory(fault);
}

static json_t *geometry_of(const SHPObject *shape)
{
    if (shape->nVertices == 0)
        return json_null();
    if (shape->nVertices > 1 || !isfinite(*shape->padfX) || !isfinite(*shape->padfY))
        return json_pack("{ss s[]}", "type", "MultiPoint", "coordinates");
    return json_pack("{ss s[ff]}", "type", "Point", "coordinates", *shape->padfX, *shape->padfY);
}

static bool read_shape(struct shapefile *file, struct zip_reader *zip, int number, struct fault *fault)
{
    /* Many entries of the index may point at one large shape. */
    if (!zip_count_unpacked(zip, file->shapes->panRecSize[number], fault))
        return false;
    SHPObject *shape =
        file->shapes->panRecSize[number] <= LIMIT_LINE_BYTES ? SHPReadObject(file->shapes, number) : NULL;
    if (!shape)
        return refuse_damage(file, fault);
    json_auto_t *feature =
        json_pack("{ss s{} so}", "type", "Feature", "properties", "geometry", geometry_of(shape));
    SHPDestroyObject(shape);
    if (!feature)
        return fail_memory(fault);
    for (int field = 0; field < DBFGetFieldCount(file->table); field++)
        if (!add_field(file, number, field, json_object_get(feature, "properties"), fault))
            return reading_reject(file->reading, (uint64_t)number + 1, fault);
    return json_rows_take(&file->rows, feature, (uint64_t)number + 1, fault);
}

static bool read_layer(struct shapefile *file, struct zip_reader *zip, struct fault *fault)
{
    SAHooks hooks = {.FOpen = open_part,
                     .FRead = read_part,
                     .FSeek = seek_part,
                     .FTell = tell_part,
                     .FClose = close_part,
                     .Error = keep_quiet};
    file->shapes = SHPOpenLL("layer.shp", "rb", &hooks);
    file->table = DBFOpenLL("layer.dbf", "rb", &hooks);
    if (!file->shapes || !file->table || DBFGetRecordCount(file->table) != file->shapes->nRecords)
        return refuse_damage(file, fault);
    if (!check_geometry(file, fault) || !choose_encoding(file, fault))
        return false;
    for (int number = 0; number < file->shapes->nRecords; number++)
        if (!DBFIsRecordDeleted(file->table, number) && !read_shape(file, zip, number, fault))
            return false;
    return true;
}

bool shapefile_read(struct zip_reader *zip, size_t entry, struct consumer consumer, struct fault *fault)
{
    AUTO(shapefile_release)
    struct shapefile file = {.reading = zip->reading,
                             .rows = {.reading = zip->reading, .consumer = consumer}};
    struct span stem = zip_entry_name(zip, entry);
    stem.length -= strlen(".shp");
    if (!unpack_parts(&file, zip, stem, fault) || !check_index(&file, fault))
        return false;
    settle(zip->reading, "format", "shapefile");
    current = &file;
    bool read = read_layer(&file, zip, fault);
    current = NULL;
    return read && consumer.finish(consumer.context, fault);
}
