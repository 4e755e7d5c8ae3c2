/* An .osm.pbf file: blocks of Protocol Buffers, each after a heading that gives its type and length, and that
 * after 4 bytes with its own length. libreadosm loses nodes that are not dense, and protobuf-c unpacks a
 * whole block into as much as 70 times its size, so the fields are read here, in place. The fields' numbers
 * are those of fileformat.proto and osmformat.proto.
 */
#include "ingest/network/extract.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <zlib.h>

enum {
    MOST_HEADING_BYTES = 64 << 10, /* both by the format's own rules */
    MOST_BLOCK_BYTES = 32 << 20
};

/* Bytes that are being read. What is malformed reads as empty, and sets the flag. */
struct wire {
    struct span rest;
    bool *damaged;
};

static struct wire take(struct wire *wire, uint64_t length)
{
    *wire->damaged |= length > wire->rest.length;
    struct wire taken = {{wire->rest.bytes, *wire->damaged ? 0 : length}, wire->damaged};
    wire->rest = span_after(wire->rest, *wire->damaged ? wire->rest.length : length);
    return taken;
}

static uint64_t take_number(struct wire *wire)
{
    uint64_t value = 0;
    for (size_t at = 0; at < wire->rest.length && at < 10; at++) {
        value |= (uint64_t)(wire->rest.bytes[at] & 0x7f) << 7 * at;
        if (!(wire->rest.bytes[at] & 0x80)) {
            wire->rest = span_after(wire->rest, at + 1);
            return value;
        }
    }
    take(wire, UINT64_MAX);
    return 0;
}

/* A signed number, added to the one before it. */
static int64_t take_step(struct wire *wire, int64_t before)
{
    uint64_t zigzag = take_number(wire);
    return (int64_t)((uint64_t)before + ((zigzag >> 1) ^ (0 - (zigzag & 1))));
}

/* The next field that has this number. A number stays encoded, so one that is not packed reads as a list of
 * one. */
static bool next_field(struct wire *wire, uint64_t number, struct wire *field)
{
    while (wire->rest.length) {
        uint64_t key = take_number(wire);
        struct wire after = *wire;
        uint64_t length = key % 8 == 1 ? 8 : key % 8 == 5 ? 4 : key % 8 == 2 ? take_number(wire) : UINT64_MAX;
        if (key % 8 == 0) {
            take_number(&after);
            length = wire->rest.length - after.rest.length;
        }
        *field = take(wire, length);
        if (key / 8 == number)
            return !*wire->damaged;
    }
    return false;
}

/* The last that has this number. Its bytes are NULL if there is none. */
static struct wire field_of(struct wire message, uint64_t number)
{
    struct wire last = {.damaged = message.damaged};
    for (struct wire field; next_field(&message, number, &field);)
        last = field;
    return last;
}

static double number_or(struct wire field, double otherwise)
{
    return field.rest.length ? (double)(int64_t)take_number(&field) : otherwise;
}

struct pbf {
    struct extract *extract;
    struct reading *reading;
    struct source *source;
    uint64_t consumed;
    bool damaged;

    /* Of the block in hand. */
    double granularity, offsets[2]; /* in billionths of a degree */
    struct span *strings;
    size_t string_count, string_capacity;
};

/* Ids, latitudes and then longitudes are lists of steps; a node that is not dense has lists of one. */
static bool read_nodes(const struct pbf *pbf, struct wire ids, struct wire message, uint64_t lats_field,
                       struct fault *fault)
{
    struct wire lats = field_of(message, lats_field), lons = field_of(message, lats_field + 1);
    for (int64_t id = 0, lat = 0, lon = 0; ids.rest.length;) {
        id = take_step(&ids, id);
        lat = take_step(&lats, lat);
        lon = take_step(&lons, lon);
        if (!*ids.damaged &&
            !extract_node(pbf->extract, id, (pbf->offsets[0] + pbf->granularity * (double)lat) / 1e9,
                          (pbf->offsets[1] + pbf->granularity * (double)lon) / 1e9, fault))
            return false;
    }
    return true;
}

static bool read_way(const struct pbf *pbf, struct wire way, struct fault *fault)
{
    struct wire keys = field_of(way, 2), values = field_of(way, 3), refs = field_of(way, 8);
    while (keys.rest.length) {
        uint64_t key = take_number(&keys), value = take_number(&values);
        *keys.damaged |= key >= pbf->string_count || value >= pbf->string_count;
        if (*keys.damaged)
            return true;
        if (!tags_take(pbf->extract->tags, pbf->strings[key], pbf->strings[value], fault))
            return false;
    }
    for (int64_t id = 0; refs.rest.length;)
        if (!extract_ref(pbf->extract, id = take_step(&refs, id), fault))
            return false;
    /* A way may carry the places of its own nodes. */
    return (!field_of(way, 9).rest.length || read_nodes(pbf, field_of(way, 8), way, 9, fault)) &&
           extract_end_way(pbf->extract, fault);
}

static bool read_data(struct pbf *pbf, struct wire message, struct fault *fault)
{
    pbf->granularity = number_or(field_of(message, 17), 100);
    pbf->offsets[0] = number_or(field_of(message, 19), 0);
    pbf->offsets[1] = number_or(field_of(message, 20), 0);
    pbf->string_count = 0;
    for (struct wire table = field_of(message, 1), string; next_field(&table, 1, &string);) {
        if (!RESERVE(pbf->strings, pbf->string_capacity, pbf->string_count + 1))
            return fail_memory(fault);
        pbf->strings[pbf->string_count++] = string.rest;
    }
    /* A group has nodes, dense nodes or ways. */
    for (struct wire group; next_field(&message, 2, &group);)
        for (uint64_t kind = 1; kind <= 3; kind++)
            for (struct wire rest = group, one; next_field(&rest, kind, &one);)
                if (kind == 3 ? !read_way(pbf, one, fault)
                              : !read_nodes(pbf, field_of(one, 1), one, 8, fault))
                    return false;
    return true;
}

static bool read_header(struct wire message, struct fault *fault)
{
    for (struct wire need; next_field(&message, 4, &need);) {
        if (span_is_one_of(need.rest, "HistoricalInformation"))
            return fail(fault, ERROR_BAD_FILE, HISTORY_REFUSAL);
        if (!span_is_one_of(need.rest, "OsmSchema-V0.6|DenseNodes|LocationsOnWays"))
            return fail(fault, ERROR_BAD_FILE, "The extract needs \"%s\", which is not read.",
                        excerpt(need.rest).text);
    }
    return true;
}

static bool read_block(struct pbf *pbf, struct wire blob, bool is_header, struct fault *fault)
{
    struct wire message = field_of(blob, 1), size = field_of(blob, 2), packed = field_of(blob, 3);
    AUTO_FREE char *inflated = NULL;
    if (packed.rest.bytes) {
        uLongf length = take_number(&size);
        if ((*blob.damaged |= !length || length > MOST_BLOCK_BYTES))
            return true;
        if (!reading_grow(pbf->reading, length, fault))
            return false;
        inflated = malloc(length);
        int status = inflated ? uncompress((Bytef *)inflated, &length, (const Bytef *)packed.rest.bytes,
                                           packed.rest.length)
                              : Z_MEM_ERROR;
        if (status == Z_MEM_ERROR)
            return fail_memory(fault);
        *blob.damaged |= status != Z_OK;
        message.rest = (struct span){inflated, length};
    }
    if (*blob.damaged)
        return true;
    if (!message.rest.bytes)
        return fail(fault, ERROR_BAD_FILE,
                    "The extract is packed with something other than zlib. Repack it: osmium cat FILE -o "
                    "map.osm.pbf");
    return is_header ? read_header(message, fault) : read_data(pbf, message, fault);
}

static bool take_part(struct pbf *pbf, uint64_t length, uint64_t most, struct wire *part, struct fault *fault)
{
    *part = (struct wire){.damaged = &pbf->damaged};
    pbf->damaged |= !length || length > most;
    if (pbf->damaged || !source_take(pbf->source, length, &part->rest, fault))
        return pbf->damaged;
    pbf->consumed += part->rest.length;
    return part->rest.length == length ||
           fail(fault, ERROR_BAD_FILE,
                "The extract is cut short, after %" PRIu64 " bytes. Download it again.", pbf->consumed);
}

static bool read_next(struct pbf *pbf, struct fault *fault)
{
    struct wire part;
    if (!take_part(pbf, 4, 4, &part, fault) ||
        !take_part(pbf, integer_at(part.rest.bytes, 4, true), MOST_HEADING_BYTES, &part, fault))
        return false;
    struct wire type = field_of(part, 1), size = field_of(part, 3);
    bool is_header = span_equal(type.rest, span_of("OSMHeader"));
    bool is_known = is_header || span_equal(type.rest, span_of("OSMData"));
    return take_part(pbf, take_number(&size), MOST_BLOCK_BYTES, &part, fault) &&
           (!is_known || read_block(pbf, part, is_header, fault)) &&
           (!pbf->damaged ||
            fail(fault, ERROR_BAD_FILE, "The extract is damaged before byte %" PRIu64 ". Download it again.",
                 pbf->consumed));
}

bool extract_read_pbf(struct extract *extract, struct reading *reading, struct source *source,
                      struct fault *fault)
{
    struct pbf pbf = {extract, reading, .source = source};
    struct span next;
    bool done = true;
    while (done && (done = source_peek(source, 1, &next, fault)) && next.length)
        done = read_next(&pbf, fault);
    free(pbf.strings);
    return done;
}
