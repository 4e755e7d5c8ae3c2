#include "solve/sketch/encoding.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <assert.h>
#include <math.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAGIC = 0x4b535048, /* "HPSK" */
    VERSION = 3,
    /* A width is stored in eighths of a doubling, counted from this for a width of 1. */
    WIDTH_OF_ONE = 1 << 15,
    ALL_CHECKS = CHECKED_OBJECTIVES * CHECKED_RANKS,
    HALF_WORD = 2,
    WORD = 4,
    DOUBLE = 8,
    DIGEST = crypto_generichash_BYTES_MIN,
};

/* The stored numbers of the kinds, which no change to the enum may move. */
static const enum dataset_kind STORED_KINDS[] = {KIND_POINTS, KIND_BASKETS, KIND_RATINGS};

struct writer {
    struct buffer *bytes;
    bool ok;
};

static void put(struct writer *writer, uint64_t number, size_t width)
{
    unsigned char little_endian[DOUBLE];
    for (size_t at = 0; at < width; at++)
        little_endian[at] = (unsigned char)(number >> 8 * at);
    writer->ok = writer->ok && buffer_append(writer->bytes, little_endian, width);
}

static void put_words(struct writer *writer, const uint32_t *words, size_t count)
{
    for (size_t at = 0; at < count; at++)
        put(writer, words[at], WORD);
}

static void put_doubles(struct writer *writer, const double *numbers, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        uint64_t bits = 0;
        memcpy(&bits, &numbers[at], DOUBLE);
        put(writer, bits, DOUBLE);
    }
}

static void digest_of(const char *bytes, size_t length, unsigned char *digest)
{
    crypto_generichash(digest, DIGEST, (const unsigned char *)bytes, length, NULL, 0);
}

bool sketch_pack(const struct sketch *sketch, struct buffer *bytes)
{
    const struct synthetic *people = &sketch->people;
    const struct region *region = &sketch->region;
    struct writer writer = {bytes, true};
    size_t start = bytes->length;
    uint32_t kind = 0;
    while (kind < COUNT_OF(STORED_KINDS) && STORED_KINDS[kind] != sketch->kind)
        kind++;
    assert(kind < COUNT_OF(STORED_KINDS));
    put_words(&writer, (uint32_t[]){MAGIC, VERSION, kind, sketch->items, people->rows}, 5);
    if (sketch->kind == KIND_POINTS) {
        put_words(&writer, (uint32_t[]){region->dimensions, region->geographic}, 2);
        size_t axes = sketch_has_anchors(sketch) ? 0 : region->dimensions;
        put_doubles(&writer, region->centre, axes);
        put_doubles(&writer, region->half_width, axes);
        put_doubles(&writer, people->coordinates, (size_t)people->rows * region->dimensions);
    } else {
        uint32_t entries = people->first_entry[people->rows];
        put(&writer, entries, WORD);
        put_words(&writer, people->first_entry + 1, people->rows);
        put_words(&writer, people->entries, entries);
        put_doubles(&writer, people->values, sketch->kind == KIND_RATINGS ? entries : 0);
    }
    put_words(&writer, people->counts, people->rows);
    put_doubles(&writer, &people->people, 1);
    for (size_t row = 0; sketch->kind == KIND_POINTS && row < people->rows; row++)
        put(&writer, (uint64_t)fmin(fmax(round(8 * log2(people->widths[row])) + WIDTH_OF_ONE, 1), UINT16_MAX),
            HALF_WORD);
    for (size_t at = 0; sketch->kind != KIND_POINTS && at < ALL_CHECKS; at++) {
        struct check check = sketch->checks[at / CHECKED_RANKS][at % CHECKED_RANKS];
        put_doubles(&writer, (double[]){check.estimated, check.counted, check.noise}, 3);
    }
    put_doubles(&writer, &people->noise, 1);
    put(&writer, people->runs.count, WORD);
    put_words(&writer, people->runs.ends, people->runs.count);
    put_doubles(&writer, people->people_in_run, people->runs.count);
    if (!writer.ok)
        return false;
    unsigned char digest[DIGEST];
    digest_of(bytes->bytes + start, bytes->length - start, digest);
    return buffer_append(bytes, digest, DIGEST);
}

/* Once `ok` is false, every number reads as 0. */
struct reader {
    struct span left;
    bool ok;
};

static bool require(struct reader *reader, bool condition)
{
    reader->ok = reader->ok && condition;
    return reader->ok;
}

static uint64_t take(struct reader *reader, size_t width)
{
    if (!require(reader, reader->left.length >= width))
        return 0;
    uint64_t number = 0;
    for (size_t at = 0; at < width; at++)
        number |= (uint64_t)(unsigned char)reader->left.bytes[at] << 8 * at;
    reader->left = (struct span){reader->left.bytes + width, reader->left.length - width};
    return number;
}

static uint32_t take_word(struct reader *reader, size_t least, size_t most)
{
    uint64_t word = take(reader, WORD);
    return require(reader, word >= least && word <= most) ? (uint32_t)word : 0;
}

static void take_doubles(struct reader *reader, double *numbers, size_t count, double least, double most)
{
    for (size_t at = 0; at < count; at++) {
        uint64_t bits = take(reader, DOUBLE);
        memcpy(&numbers[at], &bits, DOUBLE);
        require(reader, isfinite(numbers[at]) && numbers[at] >= least && numbers[at] <= most);
    }
}

/* These two fail only for want of memory. */
static bool take_points(struct reader *reader, struct sketch *sketch, uint32_t rows)
{
    struct region *region = &sketch->region;
    region->dimensions = take_word(reader, 1, LIMIT_COORDINATES);
    region->geographic = take_word(reader, 0, region->dimensions == 2);
    size_t axes = sketch_has_anchors(sketch) ? 0 : region->dimensions;
    take_doubles(reader, region->centre, axes, -INFINITY, INFINITY);
    take_doubles(reader, region->half_width, axes, 0, INFINITY);
    if (!require(reader, (size_t)rows * region->dimensions <= reader->left.length / DOUBLE))
        return true;
    if (!synthetic_reserve_points(&sketch->people, rows, region->dimensions))
        return false;
    take_doubles(reader, sketch->people.coordinates, (size_t)rows * region->dimensions, -INFINITY, INFINITY);
    return true;
}

static bool take_entries(struct reader *reader, struct sketch *sketch, uint32_t rows)
{
    struct synthetic *people = &sketch->people;
    uint32_t entries = take_word(reader, 0, reader->left.length / WORD);
    AUTO_FREE uint32_t *seen_in = NEW_ARRAY(uint32_t, sketch->items);
    if (!seen_in ||
        !synthetic_reserve_entries(people, rows, entries, sketch->items, sketch->kind == KIND_RATINGS))
        return false;
    for (uint32_t row = 0; row < rows; row++)
        people->first_entry[row + 1] = take_word(reader, people->first_entry[row], entries);
    require(reader, people->first_entry[rows] == entries);
    for (uint32_t row = 0; row < rows; row++) {
        for (uint32_t entry = people->first_entry[row]; reader->ok && entry < people->first_entry[row + 1];
             entry++) {
            uint32_t item = people->entries[entry] = take_word(reader, 0, sketch->items - 1);
            require(reader, seen_in[item] != row + 1);
            seen_in[item] = row + 1;
        }
    }
    take_doubles(reader, people->values, people->values ? entries : 0, 0, INFINITY);
    return true;
}

/* What the second version added. In the first, every width is 0 and nothing was checked. */
static void take_accuracy(struct reader *reader, struct sketch *sketch, bool is_stored)
{
    take_doubles(reader, &sketch->people.people, is_stored, 0, INFINITY);
    for (size_t row = 0; is_stored && sketch->kind == KIND_POINTS && row < sketch->people.rows; row++)
        sketch->people.widths[row] = exp2(((double)take(reader, HALF_WORD) - WIDTH_OF_ONE) / 8);
    for (size_t at = 0; sketch->kind != KIND_POINTS && at < ALL_CHECKS; at++) {
        double numbers[] = {0, 0, 1};
        take_doubles(reader, numbers, is_stored ? COUNT_OF(numbers) : 0, 0, 1);
        sketch->checks[at / CHECKED_RANKS][at % CHECKED_RANKS] =
            (struct check){numbers[0], numbers[1], numbers[2]};
    }
}

/* What the third version added. No run reaches from one combination into the next. Fails for want of memory.
 */
static bool take_groups(struct reader *reader, struct synthetic *people)
{
    take_doubles(reader, &people->noise, 1, 0, INFINITY);
    uint32_t count = people->runs.count = take_word(reader, 0, reader->left.length / WORD);
    people->runs.ends = NEW_ARRAY(uint32_t, count);
    people->people_in_run = NEW_ARRAY(double, count);
    if (!people->runs.ends || !people->people_in_run)
        return false;
    for (size_t run = 0, start = 0, each = (size_t)people->rows + 1; run < count;
         start = people->runs.ends[run++]) {
        require(reader, start / each < MOST_COMBINATIONS);
        people->runs.ends[run] = take_word(reader, start + 1, (start / each + 1) * each);
    }
    take_doubles(reader, people->people_in_run, count, 0, 0x1p100);
    return true;
}

static bool refuse_damage(struct fault *fault)
{
    return fail(fault, ERROR_STORAGE,
                "The stored sketch is damaged. Restore the state from a backup, or make a new sketch.");
}

static bool take_sketch(struct span bytes, struct sketch *sketch, struct fault *fault)
{
    unsigned char digest[DIGEST];
    if (bytes.length < DIGEST)
        return refuse_damage(fault);
    struct reader reader = {{bytes.bytes, bytes.length - DIGEST}, true};
    digest_of(bytes.bytes, reader.left.length, digest);
    require(&reader, memcmp(digest, bytes.bytes + reader.left.length, DIGEST) == 0);
    take_word(&reader, MAGIC, MAGIC);
    uint32_t version = take_word(&reader, 1, UINT32_MAX);
    if (version > VERSION)
        return fail(fault, ERROR_STORAGE,
                    "A later version of hushpickd made this sketch. Upgrade to use it.");
    sketch->kind = STORED_KINDS[take_word(&reader, 0, COUNT_OF(STORED_KINDS) - 1)];
    sketch->items = take_word(&reader, 1, LIMIT_ITEMS);
    uint32_t rows = take_word(&reader, 0, reader.left.length / WORD);
    if (reader.ok && !(sketch->kind == KIND_POINTS ? take_points : take_entries)(&reader, sketch, rows))
        return fail_memory(fault);
    uint64_t people = 0;
    for (; reader.ok && sketch->people.rows < rows; sketch->people.rows++)
        people += sketch->people.counts[sketch->people.rows] = take_word(&reader, 0, SYNTHETIC_PEOPLE);
    take_accuracy(&reader, sketch, version > 1);
    if (version > 2 && !take_groups(&reader, &sketch->people))
        return fail_memory(fault);
    return require(&reader, reader.left.length == 0 && people <= MOST_PEOPLE) || refuse_damage(fault);
}

struct sketch *sketch_unpack(struct span bytes, struct fault *fault)
{
    struct sketch *sketch = NEW(struct sketch);
    if (sketch ? take_sketch(bytes, sketch, fault) : fail_memory(fault))
        return sketch;
    sketch_free(sketch);
    return NULL;
}

bool sketch_match(struct sketch *sketch, struct item_list items, struct fault *fault)
{
    if (items.count != (sketch->kind == KIND_POINTS ? 0 : sketch->items))
        return refuse_damage(fault);
    for (size_t entry = 0; entry < items.count; entry++)
        sketch->people.item_of_entry[entry] = items.items[entry];
    sketch->is_matched = true;
    return true;
}

void sketch_free(struct sketch *sketch)
{
    if (sketch) {
        synthetic_release(&sketch->people);
        synthetic_release(&sketch->parts);
    }
    free(sketch);
}
