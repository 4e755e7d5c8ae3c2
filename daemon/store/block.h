/* Some rows of agents as columns, and their stored form, which docs/storage.md lays out. */
#ifndef STORE_BLOCK_H
#define STORE_BLOCK_H

#include "base/fault.h"
#include "store/id_hash.h"

struct block {
    uint32_t rows;
    uint32_t agent_count; /* `rows`, or 0 if they have no agent ids */
    uint32_t name_count;
    uint32_t entry_count;
    uint32_t number_count;

    struct id_hash *agents;
    struct id_hash *names; /* the distinct item ids in this block */
    uint32_t *row_sizes;   /* each row's count of entries; left out if there are no entries at all */
    uint32_t *entries;     /* positions in `names`, row after row */
    double *numbers;       /* row after row */
};

/* The size of some blocks together. */
struct row_extent {
    uint64_t rows;
    uint64_t named_rows; /* those that have an agent id */
    uint64_t entries;
    uint64_t numbers;
};

void row_extent_add(struct row_extent *extent, const struct block *block);

size_t block_packed_size(const struct block *block);

/* `into` has room for block_packed_size() bytes. */
void block_pack(const struct block *block, unsigned char *into);

/* Verifies the checksum, the sizes and the entries. On failure there is nothing to release. */
MUST_CHECK bool block_unpack(struct span bytes, struct block *block, struct fault *fault);

void block_release(struct block *block);

bool fail_damaged_rows(struct fault *fault);

#endif
