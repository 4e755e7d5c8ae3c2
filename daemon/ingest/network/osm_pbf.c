/* An .osm.pbf file: blocks of Protocol Buffers, each after a heading that gives its type and length, and that
 * after 4 bytes with its own length. libreadosm loses nodes that are not dense, and protobuf-c unpacks a
 * whole block into as much as 70 times its size, so the fields are read here, in place. The fields' numbers
 * are those of fileformat.proto and osmformat.proto.
 */
#include "ingest/network/extract.h"

#include "base/memory.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>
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

struct pbf {
    struct extract *extract;
    struct reading *reading;
    struct source *source;
    uint64_t consumed;
    bool damaged;

    /* Of the block in hand. */
    struct buffer inflated;
    double granularity, offsets[2]; /* in billionths of a degree */
    struct span *strings;
    size_t string_count, string_capacity;
};

/* The three are lists of steps; a node that is not dense has lists of one. */
static bool read_nodes(const struct pbf *pbf, struct wire ids, struct wire lats, struct wire lons,
                       struct fault *fault)
{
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

static bool read_way(const struct pbf *pbf, struct wire *fields, struct fault *fault)
{
    struct wire keys = fields[2], values = fields[3], refs = fields[8];
    while (keys.rest.length) {
        uint64_t key = take_number(&keys), value = take_number(&values);
        *keys.damaged |= key >= pbf->string_count || value >= pbf->string_count;
        if (*keys.damaged)
            return true;
        tags_take(&pbf->extract->tags, pbf->strings[key], pbf->strings[value]);
    }
    for (int64_t id = 0; refs.rest.length;)
        if (!extract_ref(pbf->extract, id = take_step(&refs, id), fault))
            return false;
    /* A way may carry the places of its own nodes. */
    return (!fields[9].rest.length || read_nodes(pbf, fields[8], fields[9], fields[10], fault)) &&
           extract_end_way(pbf->extract, fault);
}

static bool read_data(struct pbf *pbf, struct wire message, struct fault *fault)
{
    struct wire fields[FIELDS];
    struct wire_field group, field;
    split(message, fields, FIELDS);
    pbf->granularity = number_or(fields[17], 100);
    pbf->offsets[0] = number_or(fields[19], 0);
    pbf->offsets[1] = number_or(fields[20], 0);
    for (pbf->string_count = 0; next_field(&fields[1], &field);) {
        if (!RESERVE(pbf->strings, pbf->string_capacity, pbf->string_count + 1))
            return fail_memory(fault);
        pbf->strings[pbf->string_count++] = field.bytes.rest;
    }
    while (next_field(&message, &group)) {
        while (group.number == 2 && next_field(&group.bytes, &field)) {
            split(field.bytes, fields, FIELDS);
            if (field.number == 3
                    ? !read_way(pbf, fields, fault)
                    : field.number < 3 && !read_nodes(pbf, fields[1], fields[8], fields[9], fault))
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

static bool read_block(struct pbf *pbf, struct wire blob, bool is_header, struct fault *fault)
{
    struct wire fields[FIELDS];
    split(blob, fields, FIELDS);
    struct wire message = fields[1];
    if (fields[3].rest.bytes) {
        uLongf length = take_number(&fields[2]);
        if ((*blob.damaged |= !length || length > MOST_BLOCK_BYTES))
            return true;
        if (!reading_grow(pbf->reading, length, fault))
            return false;
        if (!RESERVE(pbf->inflated.bytes, pbf->inflated.capacity, length))
            return fail_memory(fault);
        int status = uncompress((Bytef *)pbf->inflated.bytes, &length, (const Bytef *)fields[3].rest.bytes,
                                fields[3].rest.length);
        if (status == Z_MEM_ERROR)
            return fail_memory(fault);
        *blob.damaged |= status != Z_OK;
        message.rest = (struct span){pbf->inflated.bytes, length};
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
    struct wire part, fields[FIELDS];
    uint32_t length = 0;
    if (!take_part(pbf, sizeof length, sizeof length, &part, fault))
        return false;
    memcpy(&length, part.rest.bytes, sizeof length);
    if (!take_part(pbf, be32toh(length), MOST_HEADING_BYTES, &part, fault))
        return false;
    split(part, fields, FIELDS);
    bool is_header = span_equal(fields[1].rest, span_of("OSMHeader"));
    bool is_known = is_header || span_equal(fields[1].rest, span_of("OSMData"));
    return take_part(pbf, take_number(&fields[3]), MOST_BLOCK_BYTES, &part, fault) &&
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
    buffer_release(&pbf.inflated);
    free(pbf.strings);
    return done;
}
