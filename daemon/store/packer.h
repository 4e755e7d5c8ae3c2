/* Turns rows into blocks, hashing their ids on the way, and keeps a digest of all the rows that it has seen.
 *
 * The digest does not depend on the order of the rows, nor on the order of the items within a row where that
 * has no meaning. A file that was only sorted is therefore still the same people.
 */
#ifndef STORE_PACKER_H
#define STORE_PACKER_H

#include "base/row.h"
#include "store/block.h"
#include "store/datasets.h"

/* Zero it, and set the key. */
struct packer {
    unsigned char key[DATASET_KEY_BYTES];
    struct row_extent taken; /* the rows that packer_take() has packed */
    bool named;              /* the rows have agent ids */
    struct id_hash digest;

    struct block block; /* its names are those of the table */
    struct id_table names;
    size_t agents_capacity;
    size_t sizes_capacity;
    size_t entries_capacity;
    size_t numbers_capacity;
    uint64_t *words; /* a row as it is hashed */
    size_t words_capacity;
};

/* After a failure the packer can only be released. */
MUST_CHECK bool packer_add(struct packer *packer, const struct agent_row *row, struct fault *fault);

/* Has it had no row at all, and does it hold enough for a block? */
bool packer_is_empty(const struct packer *packer);
bool packer_is_full(const struct packer *packer);

/* Packs the rows since the last call into new bytes, which the caller frees. */
MUST_CHECK bool packer_take(struct packer *packer, struct buffer *packed, struct fault *fault);

void packer_release(struct packer *packer);

#endif
