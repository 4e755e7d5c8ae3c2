#include "store/packer.h"

#include "base/memory.h"

#include <endian.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_BYTES = 1 << 20,
    BLOCK_ROWS = 1 << 18, /* for rows that take no bytes at all */
    MOST_ROW_VALUES = 1 << 24
};

static bool make_room(struct packer *packer, const struct agent_row *row)
{
    struct block *block = &packer->block;
    size_t rows = (size_t)block->rows + 1;
    return (!packer->named || RESERVE(block->agents, packer->agents_capacity, rows)) &&
           RESERVE(block->row_sizes, packer->sizes_capacity, rows) &&
           RESERVE(block->entries, packer->entries_capacity, block->entry_count + row->item_count) &&
           RESERVE(block->numbers, packer->numbers_capacity, block->number_count + row->number_count) &&
           RESERVE(packer->words, packer->words_capacity, 4 + 2 * row->item_count + row->number_count);
}

static size_t put_hash(uint64_t *words, struct id_hash hash)
{
    words[0] = htole64(hash.halves[0]);
    words[1] = htole64(hash.halves[1]);
    return 2;
}

static size_t put_number(uint64_t *words, double number)
{
    uint64_t bits = 0;
    number += 0.0; /* -0 is 0 */
    memcpy(&bits, &number, sizeof bits);
    words[0] = htole64(bits);
    return 1;
}

/* Sums of keyed hashes are a hash of a multiset. */
static void add_hash(struct id_hash *sum, struct id_hash hash)
{
    sum->halves[0] += hash.halves[0];
    sum->halves[1] += hash.halves[1];
}

static struct id_hash hash_words(const struct packer *packer, const uint64_t *words, size_t count)
{
    return id_hash_of(packer->key + ID_KEY_BYTES, (struct span){(const char *)words, count * sizeof *words});
}

/* Baskets, edges and ratings: the items are a set, each perhaps with its number. */
static size_t put_item_set(const struct packer *packer, uint64_t *words, const struct agent_row *row,
                           const uint32_t *entries)
{
    struct id_hash sum = {0};
    for (size_t at = 0; at < row->item_count; at++) {
        struct id_hash item = packer->names.hashes[entries[at]];
        if (row->number_count) {
            uint64_t rating[3];
            put_number(rating + put_hash(rating, item), row->numbers[at]);
            item = hash_words(packer, rating, COUNT_OF(rating));
        }
        add_hash(&sum, item);
    }
    return put_hash(words, sum);
}

/* Digests are stored, so what is hashed here can never change. */
static void digest_row(struct packer *packer, const struct agent_row *row, const uint32_t *entries)
{
    uint64_t *words = packer->words;
    size_t count = packer->named ? put_hash(words, packer->block.agents[packer->block.rows]) : 0;
    if (row->number_count == 0 || row->number_count == row->item_count) {
        count += put_item_set(packer, words + count, row, entries);
    } else {
        for (size_t at = 0; at < row->item_count; at++)
            count += put_hash(words + count, packer->names.hashes[entries[at]]);
        for (size_t at = 0; at < row->number_count; at++)
            count += put_number(words + count, row->numbers[at]);
    }
    add_hash(&packer->digest, hash_words(packer, words, count));
}

bool packer_is_empty(const struct packer *packer)
{
    return packer->taken.rows == 0 && packer->block.rows == 0;
}

bool packer_add(struct packer *packer, const struct agent_row *row, struct fault *fault)
{
    struct block *block = &packer->block;
    if (packer_is_empty(packer))
        packer->named = row->agent.length > 0;
    if (packer->named != (row->agent.length > 0))
        return fail(fault, ERROR_BAD_ROW,
                    "Some rows have an agent id and others have none. Give every row one.");
    if (row->item_count > MOST_ROW_VALUES || row->number_count > MOST_ROW_VALUES)
        return fail(fault, ERROR_TOO_LARGE, "A row holds more than %d values.", MOST_ROW_VALUES);
    if (!make_room(packer, row))
        return fail_memory(fault);

    if (packer->named)
        block->agents[block->agent_count++] = id_hash_of(packer->key, row->agent);
    uint32_t *entries = row->item_count ? block->entries + block->entry_count : NULL;
    for (size_t at = 0; at < row->item_count; at++) {
        entries[at] = id_table_add(&packer->names, id_hash_of(packer->key, row->items[at]));
        if (entries[at] == NO_ID)
            return fail_memory(fault);
    }
    for (size_t at = 0; at < row->number_count; at++)
        block->numbers[block->number_count++] = row->numbers[at];
    digest_row(packer, row, entries);

    block->row_sizes[block->rows++] = (uint32_t)row->item_count;
    block->entry_count += (uint32_t)row->item_count;
    block->name_count = packer->names.count;
    return true;
}

bool packer_is_full(const struct packer *packer)
{
    return packer->block.rows >= BLOCK_ROWS || block_packed_size(&packer->block) >= BLOCK_BYTES;
}

bool packer_take(struct packer *packer, struct buffer *packed, struct fault *fault)
{
    struct block whole = packer->block;
    whole.names = packer->names.hashes;
    size_t size = block_packed_size(&whole);
    *packed = (struct buffer){.bytes = malloc(size), .length = size, .capacity = size};
    if (!packed->bytes)
        return fail_memory(fault);
    block_pack(&whole, (unsigned char *)packed->bytes);
    row_extent_add(&packer->taken, &whole);
    packer->block = (struct block){.agents = whole.agents,
                                   .row_sizes = whole.row_sizes,
                                   .entries = whole.entries,
                                   .numbers = whole.numbers};
    id_table_release(&packer->names);
    return true;
}

void packer_release(struct packer *packer)
{
    block_release(&packer->block);
    id_table_release(&packer->names);
    free(packer->words);
    sodium_memzero(packer, sizeof *packer);
}
