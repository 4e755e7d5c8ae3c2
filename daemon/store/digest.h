/* What tells an upload from every other: the sum of its rows' keyed hashes.
 *
 * It does not depend on the order of the rows, nor on the order of the items within a row where that has no
 * meaning, so a file that was only sorted is still the same people. A row without an agent id and with a
 * count of k is the same as k such rows. Digests are stored, so what is hashed for a row can never change.
 */
#ifndef STORE_DIGEST_H
#define STORE_DIGEST_H

#include "store/block.h"

/* Zero it, and set the key. */
struct digest {
    unsigned char key[ID_KEY_BYTES];
    struct id_hash sum;
    uint64_t *words; /* a row as it is hashed */
    size_t words_capacity;
};

/* False when memory runs out. */
MUST_CHECK bool digest_add_rows(struct digest *digest, const struct block *block);
MUST_CHECK bool digest_add_row(struct digest *digest, const struct block *block, struct block_row row);

void digest_release(struct digest *digest);

/* A hash as the database holds it. */
struct stored_hash {
    uint64_t little_endian[2];
};

struct stored_hash stored_hash_of(struct id_hash hash);

/* The digest of the rows that are left. */
struct stored_hash digest_without(struct stored_hash whole, struct id_hash part);

#endif
