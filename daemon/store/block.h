/* Some rows of agents as columns, and their stored form. That is little-endian, and leaves out a column that
 * the file did not have. In order:
 *
 * - uint32: the version, then how many rows, agent ids, names, entries, numbers, counts, weights and
 *   combinations follow. Version 2 has no combinations, and version 1 no counts or weights either.
 * - 16 bytes each: the rows' agent ids, then the names, which are the block's distinct item ids.
 * - float64: the numbers (coordinates, ratings or tables, row after row), then the rows' weights.
 * - uint32: how many entries each row has, the entries as positions among the names, then the rows' counts.
 * - uint8: the rows' combinations of groups, as request/groups.h numbers them.
 * - uint32: the CRC-32 of all the above.
 */
#ifndef STORE_BLOCK_H
#define STORE_BLOCK_H

#include "base/fault.h"
#include "proto/limits.h"
#include "store/id_hash.h"

struct block {
    uint32_t rows;
    uint32_t agent_count; /* these four are `rows`, or 0 if the rows have no such column */
    uint32_t counted_rows;
    uint32_t weighted_rows;
    uint32_t grouped_rows;
    uint32_t name_count;
    uint32_t entry_count;
    uint32_t number_count;

    struct id_hash *agents;
    uint32_t *counts;      /* how many people each row stands for */
    double *weights;       /* as they were in the file */
    uint8_t *combinations; /* of each row's groups */
    struct id_hash *names; /* the distinct item ids in this block */
    uint32_t *row_sizes;   /* each row's count of entries; left out if there are no entries at all */
    uint32_t *entries;     /* positions in `names`, row after row */
    double *numbers;       /* row after row */
};

/* Where one row lies in a block's arrays. */
struct block_row {
    uint32_t index;
    uint32_t first_entry;
    uint32_t entry_count;
    uint32_t first_number;
    uint32_t number_count;
};

/* A block does not say its kind, but its sizes do: a table always has more numbers than entries. */
static inline uint32_t numbers_in_row(const struct block *block, uint32_t entries)
{
    if (block->entry_count == 0 || block->number_count == 0)
        return block->number_count / block->rows;
    if (block->number_count == block->entry_count)
        return entries;
    return entries <= LIMIT_TABLE_ITEMS ? 1U << entries : UINT32_MAX;
}

static inline struct block_row block_row_at(const struct block *block, uint32_t index, uint32_t entry,
                                            uint32_t number)
{
    struct block_row row = {.index = index, .first_entry = entry, .first_number = number};
    if (index < block->rows) {
        row.entry_count = block->entry_count ? block->row_sizes[index] : 0;
        row.number_count = numbers_in_row(block, row.entry_count);
    }
    return row;
}

/* For a loop that runs while `index` is below the block's `rows`. */
static inline struct block_row block_first_row(const struct block *block)
{
    return block_row_at(block, 0, 0, 0);
}

static inline struct block_row block_next_row(const struct block *block, struct block_row row)
{
    return block_row_at(block, row.index + 1, row.first_entry + row.entry_count,
                        row.first_number + row.number_count);
}

static inline uint32_t block_people(const struct block *block, uint32_t row)
{
    return block->counted_rows ? block->counts[row] : 1;
}

/* The size of some rows together. */
struct row_extent {
    uint64_t rows;
    uint64_t named_rows; /* those that have an agent id */
    uint64_t people;     /* the sum of their counts */
    uint64_t entries;
    uint64_t numbers;
};

void row_extent_add(struct row_extent *extent, const struct block *block);
void row_extent_add_row(struct row_extent *extent, const struct block *block, struct block_row row);

size_t block_packed_size(const struct block *block);

/* Gives new bytes, which the caller frees. */
MUST_CHECK bool block_pack(const struct block *block, struct buffer *packed, struct fault *fault);

/* Reads any version. Verifies the checksum, the sizes and the entries. On failure there is nothing to
 * release. */
MUST_CHECK bool block_unpack(struct span bytes, struct block *block, struct fault *fault);

/* Marks are a bit for each row of a block. */
size_t block_marks_size(const struct block *block);
void block_mark_row(char *marks, uint32_t row);

/* Leaves the block as if the marked rows had never been in it, so the item ids that only they held go too. */
MUST_CHECK bool block_drop_rows(struct block *block, struct span marks, struct fault *fault);

void block_release(struct block *block);

bool fail_damaged_rows(struct fault *fault);

#endif
