#include "store/block.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK_VERSION = 3,
    WORD = sizeof(uint32_t),
    LONG_WORD = sizeof(uint64_t)
};

enum header_word {
    AT_VERSION,
    AT_ROWS,
    AT_AGENTS,
    AT_NAMES,
    AT_ENTRIES,
    AT_NUMBERS,
    AT_COUNTS,
    AT_WEIGHTS,
    AT_COMBINATIONS,
    HEADER_WORDS
};

static const size_t HEADER_WORDS_IN_VERSION[] = {0, AT_COUNTS,
                                                 AT_COMBINATIONS, [BLOCK_VERSION] = HEADER_WORDS};

bool fail_damaged_rows(struct fault *fault)
{
    return fail(fault, ERROR_STORAGE,
                "A block of agents is damaged or missing. The operator must restore a backup.");
}

void row_extent_add(struct row_extent *extent, const struct block *block)
{
    extent->rows += block->rows;
    extent->named_rows += block->agent_count;
    extent->people += block->rows - block->counted_rows;
    for (uint32_t row = 0; row < block->counted_rows; row++)
        extent->people += block->counts[row];
    extent->entries += block->entry_count;
    extent->numbers += block->number_count;
}

void row_extent_add_row(struct row_extent *extent, const struct block *block, struct block_row row)
{
    extent->rows++;
    extent->named_rows += block->agent_count > 0;
    extent->people += block_people(block, row.index);
    extent->entries += row.entry_count;
    extent->numbers += row.number_count;
}

/* Copies words to or from little-endian order, and returns how many bytes that was. */
static size_t copy_words(void *into, const void *from, size_t count, size_t width)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    if (count)
        memcpy(into, from, count * width);
#else
    for (size_t at = 0; at < count * width; at++)
        ((unsigned char *)into)[at] = ((const unsigned char *)from)[at ^ (width - 1)];
#endif
    return count * width;
}

static size_t size_count(const struct block *block)
{
    return block->entry_count ? block->rows : 0;
}

static uint64_t packed_size(const struct block *block, size_t header_words)
{
    uint64_t long_words =
        2 * ((uint64_t)block->agent_count + block->name_count) + block->number_count + block->weighted_rows;
    uint64_t words =
        (uint64_t)header_words + size_count(block) + block->entry_count + block->counted_rows + 1;
    return long_words * LONG_WORD + words * WORD + block->grouped_rows;
}

size_t block_packed_size(const struct block *block)
{
    return (size_t)packed_size(block, HEADER_WORDS);
}

bool block_pack(const struct block *block, struct buffer *packed, struct fault *fault)
{
    size_t size = block_packed_size(block);
    char *into = malloc(size);
    if (!into)
        return fail_memory(fault);
    const uint32_t header[HEADER_WORDS] = {BLOCK_VERSION,       block->rows,          block->agent_count,
                                           block->name_count,   block->entry_count,   block->number_count,
                                           block->counted_rows, block->weighted_rows, block->grouped_rows};
    size_t at = copy_words(into, header, HEADER_WORDS, WORD);
    at += copy_words(into + at, block->agents, 2 * (size_t)block->agent_count, LONG_WORD);
    at += copy_words(into + at, block->names, 2 * (size_t)block->name_count, LONG_WORD);
    at += copy_words(into + at, block->numbers, block->number_count, LONG_WORD);
    at += copy_words(into + at, block->weights, block->weighted_rows, LONG_WORD);
    at += copy_words(into + at, block->row_sizes, size_count(block), WORD);
    at += copy_words(into + at, block->entries, block->entry_count, WORD);
    at += copy_words(into + at, block->counts, block->counted_rows, WORD);
    at += copy_words(into + at, block->combinations, block->grouped_rows, 1);
    uint32_t checksum = (uint32_t)crc32_z(0, (const unsigned char *)into, at);
    copy_words(into + at, &checksum, 1, WORD);
    *packed = (struct buffer){.bytes = into, .length = size, .capacity = size};
    return true;
}

static bool is_all_or_none(uint32_t count, const struct block *block)
{
    return count == 0 || count == block->rows;
}

/* Gives the header's length in words, or 0 if the block is damaged. */
static size_t read_header(struct span bytes, struct block *block)
{
    uint32_t header[HEADER_WORDS] = {0};
    uint32_t checksum = 0;
    if (bytes.length < WORD)
        return 0;
    copy_words(header, bytes.bytes, 1, WORD);
    size_t words = header[AT_VERSION] <= BLOCK_VERSION ? HEADER_WORDS_IN_VERSION[header[AT_VERSION]] : 0;
    if (words == 0 || bytes.length < (words + 1) * WORD)
        return 0;
    copy_words(header, bytes.bytes, words, WORD);
    copy_words(&checksum, bytes.bytes + bytes.length - WORD, 1, WORD);
    *block = (struct block){.rows = header[AT_ROWS],
                            .agent_count = header[AT_AGENTS],
                            .counted_rows = header[AT_COUNTS],
                            .weighted_rows = header[AT_WEIGHTS],
                            .grouped_rows = header[AT_COMBINATIONS],
                            .name_count = header[AT_NAMES],
                            .entry_count = header[AT_ENTRIES],
                            .number_count = header[AT_NUMBERS]};
    bool sound = packed_size(block, words) == bytes.length && block->rows > 0 &&
                 is_all_or_none(block->agent_count, block) && is_all_or_none(block->counted_rows, block) &&
                 is_all_or_none(block->weighted_rows, block) && is_all_or_none(block->grouped_rows, block) &&
                 checksum == crc32_z(0, (const unsigned char *)bytes.bytes, bytes.length - WORD);
    return sound ? words : 0;
}

static void *take_words(const char **from, size_t count, size_t width)
{
    void *words = array_new(count, width);
    if (words)
        copy_words(words, *from, count, width);
    *from += count * width;
    return words;
}

static bool rows_are_sound(const struct block *block)
{
    if (block->entry_count == 0)
        return block->number_count % block->rows == 0;
    uint64_t entries = 0;
    uint64_t numbers = 0;
    for (size_t row = 0; row < block->rows; row++) {
        entries += block->row_sizes[row];
        numbers += block->number_count ? numbers_in_row(block, block->row_sizes[row]) : 0;
    }
    for (size_t at = 0; at < block->entry_count; at++)
        if (block->entries[at] >= block->name_count)
            return false;
    return entries == block->entry_count && numbers == block->number_count;
}

bool block_unpack(struct span bytes, struct block *block, struct fault *fault)
{
    *block = (struct block){0};
    size_t header_words = read_header(bytes, block);
    if (!header_words)
        return fail_damaged_rows(fault);
    const char *from = bytes.bytes + header_words * WORD;
    block->agents = take_words(&from, 2 * (size_t)block->agent_count, LONG_WORD);
    block->names = take_words(&from, 2 * (size_t)block->name_count, LONG_WORD);
    block->numbers = take_words(&from, block->number_count, LONG_WORD);
    block->weights = take_words(&from, block->weighted_rows, LONG_WORD);
    block->row_sizes = take_words(&from, size_count(block), WORD);
    block->entries = take_words(&from, block->entry_count, WORD);
    block->counts = take_words(&from, block->counted_rows, WORD);
    block->combinations = take_words(&from, block->grouped_rows, 1);
    bool whole = block->combinations && block->agents && block->names && block->numbers && block->weights &&
                 block->row_sizes && block->entries && block->counts;
    if (whole && rows_are_sound(block))
        return true;
    block_release(block);
    return whole ? fail_damaged_rows(fault) : fail_memory(fault);
}

size_t block_marks_size(const struct block *block)
{
    return ((size_t)block->rows + 7) / 8;
}

void block_mark_row(char *marks, uint32_t row)
{
    ((unsigned char *)marks)[row / 8] |= (unsigned char)(1U << row % 8);
}

static bool is_marked(struct span marks, uint32_t row)
{
    return (unsigned char)marks.bytes[row / 8] >> row % 8 & 1;
}

/* `kept` shares the block's arrays, and never reaches past the row that is being moved. */
static void keep_row(struct block *kept, const struct block *block, struct block_row row)
{
    if (block->agent_count)
        kept->agents[kept->agent_count++] = block->agents[row.index];
    if (block->counted_rows)
        kept->counts[kept->counted_rows++] = block->counts[row.index];
    if (block->weighted_rows)
        kept->weights[kept->weighted_rows++] = block->weights[row.index];
    if (block->grouped_rows)
        kept->combinations[kept->grouped_rows++] = block->combinations[row.index];
    if (block->entry_count)
        kept->row_sizes[kept->rows] = row.entry_count;
    for (uint32_t at = 0; at < row.entry_count; at++)
        kept->entries[kept->entry_count++] = block->entries[row.first_entry + at];
    for (uint32_t at = 0; at < row.number_count; at++)
        kept->numbers[kept->number_count++] = block->numbers[row.first_number + at];
    kept->rows++;
}

/* Numbers the names afresh in the order of first use, since even their old order tells of the old rows. */
static bool keep_used_names(struct block *block)
{
    struct id_table used = {0};
    bool whole = true;
    for (uint32_t at = 0; whole && at < block->entry_count; at++) {
        block->entries[at] = id_table_add(&used, block->names[block->entries[at]]);
        whole = block->entries[at] != NO_ID;
    }
    for (block->name_count = 0; block->name_count < used.count; block->name_count++)
        block->names[block->name_count] = used.hashes[block->name_count];
    id_table_release(&used);
    return whole;
}

bool block_drop_rows(struct block *block, struct span marks, struct fault *fault)
{
    if (marks.length != block_marks_size(block))
        return fail_damaged_rows(fault);
    struct block kept = *block;
    kept.rows = kept.agent_count = kept.counted_rows = kept.weighted_rows = kept.grouped_rows = 0;
    kept.entry_count = kept.number_count = 0;
    for (struct block_row row = block_first_row(block); row.index < block->rows;
         row = block_next_row(block, row))
        if (!is_marked(marks, row.index))
            keep_row(&kept, block, row);
    *block = kept;
    return keep_used_names(block) || fail_memory(fault);
}

void block_release(struct block *block)
{
    free(block->agents);
    free(block->counts);
    free(block->weights);
    free(block->combinations);
    free(block->names);
    free(block->numbers);
    free(block->row_sizes);
    free(block->entries);
    *block = (struct block){0};
}
