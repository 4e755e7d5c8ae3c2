#include "ingest/archive/shapefile.h"

#include "base/memory.h"
#include "ingest/format/json_rows.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <endian.h>
#include <iconv.h>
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
    iconv_t converter;
    bool converts, encoding_is_named;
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
    if (file->converts)
        iconv_close(file->converter);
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

static bool check_geometry(const struct shapefile *file, struct span stem, struct fault *fault)
{
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    /* The last digit tells points, lines, areas and groups of points apart, with or without a height. */
    int type = file->shapes->nShapeType % 10;
    bool points =
        file->shapes->nShapeType != SHPT_MULTIPATCH && (type == SHPT_POINT || type == SHPT_MULTIPOINT);
    bool projected = span_starts_with(text_of(file, PART_PROJECTION), "PROJ");
    if (points && !projected)
        return true;
    /* The name goes into a command, so it is used only if a shell would make nothing of it. */
    if (strspn(stem.bytes, PLAIN) != stem.length || stem.length > LIMIT_NAME_LENGTH)
        stem = span_of("NAME");
    AUTO(buffer_release) struct buffer centres = {0};
    if (!buffer_print(&centres, " -dialect sqlite -sql \"SELECT ST_Centroid(geometry), * FROM %.*s\"",
                      (int)stem.length, stem.bytes))
        return fail_memory(fault);
    return fail(fault, ERROR_BAD_FILE,
                "The shapefile holds %s%s, and only points in degrees can be read. Unzip it and convert it "
                "with GDAL: ogr2ogr -t_srs EPSG:4326%s points.geojson %.*s.shp",
                points             ? "points"
                : type == SHPT_ARC ? "lines"
                                   : "polygons",
                projected ? " in projected coordinates" : "", points ? "" : centres.bytes, (int)stem.length,
                stem.bytes);
}

static bool choose_encoding(struct shapefile *file, struct fault *fault)
{
    struct span stated = text_of(file, PART_ENCODING);
    const char *asked = file->reading->options.encoding;
    char name[sizeof file->reading->report.encoding];
    uint64_t page = 0;
    if (span_starts_with(stated, "ANSI "))
        stated = span_after(stated, strlen("ANSI "));
    if (asked || !stated.length)
        stated = span_of(asked ? asked : "windows-1252");
    else if (span_is_one_of(stated, "65001|88591"))
        stated = span_of(*stated.bytes == '6' ? "utf-8" : "latin1");
    file->encoding_is_named = asked || text_of(file, PART_ENCODING).length;
    snprintf(name, sizeof name, "%s%.24s", digits_parse(stated, &page) ? "cp" : "", excerpt(stated).text);
    file->converter = iconv_open("UTF-8", name);
    file->converts = (intptr_t)file->converter != -1;
    if (!file->converts || !span_is_utf8(span_of(name)))
        return fail(fault, ERROR_BAD_FILE, "The shapefile's encoding is not known. Name it with ?encoding=.");
    if (file->encoding_is_named)
        memcpy(file->reading->report.encoding, name, sizeof name);
    return true;
}

/* Text in no named encoding is UTF-8 if it can be. */
static bool decode(struct shapefile *file, const char *raw, char text[4 * LONGEST_FIELD + 1],
                   struct fault *fault)
{
    char *from = (char *)raw;
    char *into = text;
    size_t left = strnlen(raw, LONGEST_FIELD);
    size_t room = 4 * (size_t)LONGEST_FIELD;
    bool done = true;
    if (!file->encoding_is_named && span_is_utf8((struct span){raw, left}))
        into = mempcpy(text, raw, left);
    else
        done = iconv(file->converter, &from, &left, &into, &room) != (size_t)-1;
    *into = '\0';
    return (done && span_is_utf8(span_of(text))) ||
           fail_file(fault, NULL,
                     "A field is not text in the shapefile's encoding. Name that with ?encoding=.");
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

static bool read_layer(struct shapefile *file, struct zip_reader *zip, struct span stem, struct fault *fault)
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
    const char *folder = memrchr(stem.bytes, '/', stem.length);
    if (!check_geometry(file, folder ? span_after(stem, (size_t)(folder + 1 - stem.bytes)) : stem, fault))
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
    if (!unpack_parts(&file, zip, stem, fault) || !check_index(&file, fault) ||
        !choose_encoding(&file, fault))
        return false;
    current = &file;
    bool read = read_layer(&file, zip, stem, fault);
    current = NULL;
    if (!read)
        return false;
    zip->reading->report.format = "shapefile";
    return consumer.finish(consumer.context, fault);
}
