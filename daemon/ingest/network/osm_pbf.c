/* An .osm.pbf file: blocks of Protocol Buffers, each after a heading that gives its type and length, and that
 * after 4 bytes with its own length. The fields' numbers are those of fileformat.proto and osmformat.proto.
 */
#include "ingest/network/osm.h"

#include "base/memory.h"
#include "text/spans.h"

#include <endian.h>
#include <inttypes.h>
#include <string.h>
#include <zlib.h>

enum {
    MOST_HEADING_BYTES = 64 << 10, /* both by the format's own rules */
    MOST_BLOCK_BYTES = 32 << 20,
    FIELDS = 21
};

/* Bytes that are being read. What is malformed reads as empty, and sets the flag. */
struct wire {
    struct span rest;
    bool *damaged;
};

/* A number's `bytes` are its own encoding, so one that is not packed reads as a list of one. */
struct wire_field {
    uint64_t number;
    struct wire bytes;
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

static bool next_field(struct wire *wire, struct wire_field *field)
{
    if (!wire->rest.length)
        return false;
    uint64_t key = take_number(wire);
    struct wire after = *wire;
    uint64_t length = key % 8 == 1 ? 8 : key % 8 == 5 ? 4 : key % 8 == 2 ? take_number(wire) : UINT64_MAX;
    if (key % 8 == 0) {
        take_number(&after);
        length = wire->rest.length - after.rest.length;
    }
    *field = (struct wire_field){key / 8, take(wire, length)};
    return !*wire->damaged;
}

/* The last of each field, by its number; `bytes` is NULL for one that is absent. */
static void split(struct wire message, struct wire *fields, size_t count)
{
    for (size_t at = 0; at < count; at++)
        fields[at] = (struct wire){.damaged = message.damaged};
    for (struct wire_field field; next_field(&message, &field);)
        if (field.number < count)
            fields[field.number] = field.bytes;
}

static double number_or(struct wire field, double otherwise)
{
    return field.rest.length ? (double)(int64_t)take_number(&field) : otherwise;
}

struct block {
    struct osm *osm;
    double granularity, offsets[2]; /* in billionths of a degree */
};

/* The three are lists of steps; a node that is not dense has lists of one. */
static bool read_nodes(const struct block *block, struct wire ids, struct wire lats, struct wire lons,
                       struct fault *fault)
{
    for (int64_t id = 0, lat = 0, lon = 0; ids.rest.length;) {
        id = take_step(&ids, id);
        lat = take_step(&lats, lat);
        lon = take_step(&lons, lon);
        if (!*ids.damaged &&
            !extract_node(&block->osm->extract, id,
                          (block->offsets[0] + block->granularity * (double)lat) / 1e9,
                          (block->offsets[1] + block->granularity * (double)lon) / 1e9, fault))
            return false;
    }
    return true;
}

static bool read_way(const struct block *block, struct wire *fields, struct fault *fault)
{
    struct osm *osm = block->osm;
    struct wire keys = fields[2], values = fields[3], refs = fields[8];
    while (keys.rest.length) {
        uint64_t key = take_number(&keys), value = take_number(&values);
        *keys.damaged |= key >= osm->string_count || value >= osm->string_count;
        if (*keys.damaged)
            return true;
        tags_take(&osm->extract.tags, osm->strings[key], osm->strings[value]);
    }
    for (int64_t id = 0; refs.rest.length;)
        if (!extract_ref(&osm->extract, id = take_step(&refs, id), fault))
            return false;
    /* A way may carry the places of its own nodes. */
    return (!fields[9].rest.length || read_nodes(block, fields[8], fields[9], fields[10], fault)) &&
           extract_end_way(&osm->extract, fault);
}

static bool read_data(struct osm *osm, struct wire message, struct fault *fault)
{
    struct wire fields[FIELDS];
    struct wire_field group, field;
    split(message, fields, FIELDS);
    struct block block = {
        osm, number_or(fields[17], 100), {number_or(fields[19], 0), number_or(fields[20], 0)}};
    for (osm->string_count = 0; next_field(&fields[1], &field);) {
        if (!RESERVE(osm->strings, osm->string_capacity, osm->string_count + 1))
            return fail_memory(fault);
        osm->strings[osm->string_count++] = field.bytes.rest;
    }
    while (next_field(&message, &group)) {
        while (group.number == 2 && next_field(&group.bytes, &field)) {
            split(field.bytes, fields, FIELDS);
            if (field.number == 3
                    ? !read_way(&block, fields, fault)
                    : field.number < 3 && !read_nodes(&block, fields[1], fields[8], fields[9], fault))
                return false;
        }
    }
    return true;
}

static bool read_header(struct wire message, struct fault *fault)
{
    for (struct wire_field field; next_field(&message, &field);) {
        if (field.number != 4 ||
            span_is_one_of(field.bytes.rest, "OsmSchema-V0.6|DenseNodes|LocationsOnWays"))
            continue;
        return span_is_one_of(field.bytes.rest, "HistoricalInformation")
                   ? fail(fault, ERROR_BAD_FILE, HISTORY_REFUSAL)
                   : fail(fault, ERROR_BAD_FILE, "The extract needs \"%s\", which is not read.",
                          excerpt(field.bytes.rest).text);
    }
    return true;
}

static bool read_block(struct osm *osm, struct wire blob, struct fault *fault)
{
    struct wire fields[FIELDS];
    split(blob, fields, FIELDS);
    struct wire message = fields[1];
    if (fields[3].rest.bytes) {
        uLongf length = take_number(&fields[2]);
        if ((*blob.damaged |= !length || length > MOST_BLOCK_BYTES))
            return true;
        if (!reading_check_growth(osm->reading, osm->consumed, osm->unpacked += length, fault))
            return false;
        if (!RESERVE(osm->inflated.bytes, osm->inflated.capacity, length))
            return fail_memory(fault);
        int status = uncompress((Bytef *)osm->inflated.bytes, &length, (const Bytef *)fields[3].rest.bytes,
                                fields[3].rest.length);
        if (status == Z_MEM_ERROR)
            return fail_memory(fault);
        *blob.damaged |= status != Z_OK;
        message.rest = (struct span){osm->inflated.bytes, length};
    }
    if (*blob.damaged)
        return true;
    if (!message.rest.bytes)
        return fail(fault, ERROR_BAD_FILE,
                    "The extract is packed with something other than zlib. Repack it: osmium cat FILE -o "
                    "map.osm.pbf");
    return osm->part == PBF_HEADER ? read_header(message, fault) : read_data(osm, message, fault);
}

static bool read_part(struct osm *osm, struct fault *fault)
{
    bool damaged = false;
    struct wire wire = {{osm->held.bytes, osm->held.length}, &damaged};
    struct wire fields[FIELDS];
    uint32_t length = 0;
    osm->consumed += osm->held.length;
    osm->held.length = 0;
    if (osm->part == PBF_LENGTH) {
        memcpy(&length, wire.rest.bytes, sizeof length);
        osm->wanted = be32toh(length);
        osm->part = PBF_HEADING;
    } else if (osm->part == PBF_HEADING) {
        split(wire, fields, FIELDS);
        osm->wanted = take_number(&fields[3]);
        osm->part = span_equal(fields[1].rest, span_of("OSMData"))     ? PBF_DATA
                    : span_equal(fields[1].rest, span_of("OSMHeader")) ? PBF_HEADER
                                                                       : PBF_OTHER;
    } else {
        if (osm->part != PBF_OTHER && !read_block(osm, wire, fault))
            return false;
        osm->wanted = sizeof length;
        osm->part = PBF_LENGTH;
    }
    return (!damaged && osm->wanted &&
            osm->wanted <= (osm->part == PBF_HEADING ? MOST_HEADING_BYTES : MOST_BLOCK_BYTES)) ||
           fail(fault, ERROR_BAD_FILE, "The extract is damaged before byte %" PRIu64 ". Download it again.",
                osm->consumed);
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct osm *osm = context;
    while (piece.length) {
        size_t missing = osm->wanted - osm->held.length;
        size_t length = piece.length < missing ? piece.length : missing;
        if (!buffer_append(&osm->held, piece.bytes, length))
            return fail_memory(fault);
        piece = span_after(piece, length);
        if (length == missing && !read_part(osm, fault))
            return false;
    }
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct osm *osm = context;
    return osm->part == PBF_LENGTH && !osm->held.length
               ? extract_finish(&osm->extract, fault)
               : fail(fault, ERROR_BAD_FILE,
                      "The extract is cut short, after %" PRIu64 " bytes. Download it again.",
                      osm->consumed + osm->held.length);
}

struct stage osm_pbf_stage(struct osm *osm)
{
    osm->wanted = sizeof(uint32_t);
    return (struct stage){feed, finish, osm};
}
