/* Turns rows into blocks, hashing their ids on the way, and keeps the digest of the rows that it has packed.
 */
#ifndef STORE_PACKER_H
#define STORE_PACKER_H

#include "base/row.h"
#include "store/datasets.h"
#include "store/digest.h"

struct packer {
    unsigned char key[ID_KEY_BYTES];
    bool named; /* the first row settles these three for all */
    bool counted;
    bool weighted;
    struct row_extent taken; /* these two are of the rows that packer_take() has packed */
    struct digest digest;

    struct block block; /* its names are those of the table */
    struct id_table names;
    size_t agents_capacity;
    size_t counts_capacity;
    size_t weights_capacity;
    size_t combinations_capacity;
    size_t sizes_capacity;
    size_t entries_capacity;
    size_t numbers_capacity;
};

void packer_init(struct packer *packer, const unsigned char key[DATASET_KEY_BYTES]);

/* After a failure the packer can only be released. */
MUST_CHECK bool packer_add(struct packer *packer, const struct agent_row *row, struct fault *fault);

/* Has it had no row at all, and does it hold enough for a block? */
bool packer_is_empty(const struct packer *packer);
bool packer_is_full(const struct packer *packer);

/* Packs the rows since the last call into new bytes, which the caller frees. */
MUST_CHECK bool packer_take(struct packer *packer, struct buffer *packed, struct fault *fault);

void packer_release(struct packer *packer);

#endif
