#include "store/packer.h"

#include "base/memory.h"

#include <sodium.h>
#include <string.h>

enum {
    BLOCK_BYTES = 1 << 20,
    BLOCK_ROWS = 1 << 18, /* for rows that take no bytes at all */
    MOST_ROW_VALUES = 1 << 24
};

void packer_init(struct packer *packer, const unsigned char key[DATASET_KEY_BYTES])
{
    *packer = (struct packer){0};
    memcpy(packer->key, key, ID_KEY_BYTES);
    memcpy(packer->digest.key, key + ID_KEY_BYTES, ID_KEY_BYTES);
}

static bool make_room(struct packer *packer, const struct agent_row *row)
{
    struct block *block = &packer->block;
    size_t rows = (size_t)block->rows + 1;
    return (!packer->named || RESERVE(block->agents, packer->agents_capacity, rows)) &&
           (!packer->counted || RESERVE(block->counts, packer->counts_capacity, rows)) &&
           (!packer->weighted || RESERVE(block->weights, packer->weights_capacity, rows)) &&
           (!row->has_groups || RESERVE(block->combinations, packer->combinations_capacity, rows)) &&
           RESERVE(block->row_sizes, packer->sizes_capacity, rows) &&
           RESERVE(block->entries, packer->entries_capacity, block->entry_count + row->item_count) &&
           RESERVE(block->numbers, packer->numbers_capacity, block->number_count + row->number_count);
}

bool packer_is_empty(const struct packer *packer)
{
    return packer->taken.rows == 0 && packer->block.rows == 0;
}

static bool agree(const struct packer *packer, bool *column, bool in_row, const char *what,
                  struct fault *fault)
{
    if (packer_is_empty(packer))
        *column = in_row;
    return *column == in_row ||
           fail(fault, ERROR_BAD_ROW, "Some rows have %s and others have none. Give every row one.", what);
}

bool packer_add(struct packer *packer, const struct agent_row *row, struct fault *fault)
{
    struct block *block = &packer->block;
    if (!agree(packer, &packer->named, row->agent.length > 0, "an agent id", fault) ||
        !agree(packer, &packer->counted, row->count > 0, "a count", fault) ||
        !agree(packer, &packer->weighted, row->has_weight, "a weight", fault))
        return false;
    if (row->item_count > MOST_ROW_VALUES || row->number_count > MOST_ROW_VALUES)
        return fail(fault, ERROR_TOO_LARGE, "A row holds more than %d values.", MOST_ROW_VALUES);
    if (!make_room(packer, row))
        return fail_memory(fault);

    if (packer->named)
        block->agents[block->agent_count++] = id_hash_of(packer->key, row->agent);
    if (packer->counted)
        block->counts[block->counted_rows++] = row->count;
    if (packer->weighted)
        block->weights[block->weighted_rows++] = row->weight;
    if (row->has_groups)
        block->combinations[block->grouped_rows++] = row->combination;
    for (size_t at = 0; at < row->item_count; at++) {
        uint32_t name = id_table_add(&packer->names, id_hash_of(packer->key, row->items[at]));
        if (name == NO_ID)
            return fail_memory(fault);
        block->entries[block->entry_count++] = name;
    }
    for (size_t at = 0; at < row->number_count; at++)
        block->numbers[block->number_count++] = row->numbers[at];
    block->row_sizes[block->rows++] = (uint32_t)row->item_count;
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
    if (!digest_add_rows(&packer->digest, &whole))
        return fail_memory(fault);
    if (!block_pack(&whole, packed, fault))
        return false;
    row_extent_add(&packer->taken, &whole);
    packer->block = (struct block){.agents = whole.agents,
                                   .counts = whole.counts,
                                   .weights = whole.weights,
                                   .combinations = whole.combinations,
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
    digest_release(&packer->digest);
    sodium_memzero(packer, sizeof *packer);
}
