#include "store/block.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK_VERSION = 1,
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
    HEADER_WORDS
};

bool fail_damaged_rows(struct fault *fault)
{
    return fail(fault, ERROR_STORAGE,
                "A block of agents is damaged or missing. The operator must restore a backup.");
}

void row_extent_add(struct row_extent *extent, const struct block *block)
{
    extent->rows += block->rows;
    extent->named_rows += block->agent_count;
    extent->entries += block->entry_count;
    extent->numbers += block->number_count;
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

static uint64_t packed_size(const struct block *block)
{
    uint64_t long_words = 2 * ((uint64_t)block->agent_count + block->name_count) + block->number_count;
    uint64_t words = (uint64_t)HEADER_WORDS + size_count(block) + block->entry_count + 1;
    return long_words * LONG_WORD + words * WORD;
}

size_t block_packed_size(const struct block *block)
{
    return (size_t)packed_size(block);
}

void block_pack(const struct block *block, unsigned char *into)
{
    const uint32_t header[HEADER_WORDS] = {BLOCK_VERSION,     block->rows,        block->agent_count,
                                           block->name_count, block->entry_count, block->number_count};
    size_t at = copy_words(into, header, HEADER_WORDS, WORD);
    at += copy_words(into + at, block->agents, 2 * (size_t)block->agent_count, LONG_WORD);
    at += copy_words(into + at, block->names, 2 * (size_t)block->name_count, LONG_WORD);
    at += copy_words(into + at, block->numbers, block->number_count, LONG_WORD);
    at += copy_words(into + at, block->row_sizes, size_count(block), WORD);
    at += copy_words(into + at, block->entries, block->entry_count, WORD);
    uint32_t checksum = (uint32_t)crc32_z(0, into, at);
    copy_words(into + at, &checksum, 1, WORD);
}

static bool read_header(struct span bytes, struct block *block)
{
    uint32_t header[HEADER_WORDS];
    uint32_t checksum = 0;
    if (bytes.length < sizeof header + sizeof checksum)
        return false;
    copy_words(header, bytes.bytes, HEADER_WORDS, WORD);
    copy_words(&checksum, bytes.bytes + bytes.length - WORD, 1, WORD);
    block->rows = header[AT_ROWS];
    block->agent_count = header[AT_AGENTS];
    block->name_count = header[AT_NAMES];
    block->entry_count = header[AT_ENTRIES];
    block->number_count = header[AT_NUMBERS];
    return header[AT_VERSION] == BLOCK_VERSION && packed_size(block) == bytes.length &&
           (block->agent_count == 0 || block->agent_count == block->rows) &&
           checksum == crc32_z(0, (const unsigned char *)bytes.bytes, bytes.length - WORD);
}

static void *take_words(const char **from, size_t count, size_t width)
{
    void *words = array_new(count, width);
    if (words)
        copy_words(words, *from, count, width);
    *from += count * width;
    return words;
}

static bool entries_are_sound(const struct block *block)
{
    uint64_t total = 0;
    for (size_t row = 0; row < size_count(block); row++)
        total += block->row_sizes[row];
    for (size_t at = 0; at < block->entry_count; at++)
        if (block->entries[at] >= block->name_count)
            return false;
    return total == block->entry_count;
}

bool block_unpack(struct span bytes, struct block *block, struct fault *fault)
{
    *block = (struct block){0};
    if (!read_header(bytes, block))
        return fail_damaged_rows(fault);
    const char *from = bytes.bytes + (size_t)HEADER_WORDS * WORD;
    block->agents = take_words(&from, 2 * (size_t)block->agent_count, LONG_WORD);
    block->names = take_words(&from, 2 * (size_t)block->name_count, LONG_WORD);
    block->numbers = take_words(&from, block->number_count, LONG_WORD);
    block->row_sizes = take_words(&from, size_count(block), WORD);
    block->entries = take_words(&from, block->entry_count, WORD);
    bool whole = block->agents && block->names && block->numbers && block->row_sizes && block->entries;
    if (whole && entries_are_sound(block))
        return true;
    block_release(block);
    return whole ? fail_damaged_rows(fault) : fail_memory(fault);
}

void block_release(struct block *block)
{
    free(block->agents);
    free(block->names);
    free(block->numbers);
    free(block->row_sizes);
    free(block->entries);
    *block = (struct block){0};
}
