/* The only form in which the ids in agents' rows are kept: SipHash with 128 bits, under the dataset's key. */
#ifndef STORE_ID_HASH_H
#define STORE_ID_HASH_H

#include "base/buffer.h"

#include <stdint.h>

#define NO_ID UINT32_MAX

enum {
    ID_KEY_BYTES = 16
};

struct id_hash {
    uint64_t halves[2];
};

struct id_hash id_hash_of(const unsigned char key[ID_KEY_BYTES], struct span id);

/* Numbers distinct hashes from 0, in the order in which they are first seen. A zeroed table is empty. */
struct id_table {
    uint32_t count;
    struct id_hash *hashes;
    size_t capacity;
    uint32_t *slots; /* open addressing: a number + 1, or 0 */
    size_t slot_count;
};

/* Makes room for `count` in all, which is no fewer than it holds. Then no one addition rebuilds the table. */
MUST_CHECK bool id_table_reserve(struct id_table *table, size_t count);

/* Says that `hash` will soon be added to a table that has room. */
void id_table_prefetch(const struct id_table *table, struct id_hash hash);

/* NO_ID when memory runs out. */
MUST_CHECK uint32_t id_table_add(struct id_table *table, struct id_hash hash);

/* NO_ID if it is absent. */
uint32_t id_table_find(const struct id_table *table, struct id_hash hash);

size_t id_table_bytes(const struct id_table *table);
void id_table_release(struct id_table *table);

#endif
