#include "store/id_hash.h"

#include "base/memory.h"

#include <endian.h>
#include <sodium.h>
#include <stdlib.h>

enum {
    FIRST_SLOT_COUNT = 64
};

struct id_hash id_hash_of(const unsigned char key[ID_KEY_BYTES], struct span id)
{
    uint64_t halves[2];
    crypto_shorthash_siphashx24((unsigned char *)halves, (const unsigned char *)id.bytes, id.length, key);
    return (struct id_hash){{le64toh(halves[0]), le64toh(halves[1])}};
}

/* A keyed hash needs no further mixing. It is scaled, so the slots may be of any number. */
static size_t home_of(const struct id_table *table, struct id_hash hash)
{
    return (size_t)(__extension__(unsigned __int128) hash.halves[0] * table->slot_count >> 64);
}

/* The slot that holds `hash`, or the empty one where it belongs. */
static uint32_t *slot_for(const struct id_table *table, struct id_hash hash)
{
    for (size_t at = home_of(table, hash);; at = at + 1 < table->slot_count ? at + 1 : 0) {
        uint32_t *slot = &table->slots[at];
        if (*slot == 0)
            return slot;
        const uint64_t *held = table->hashes[*slot - 1].halves;
        if (held[0] == hash.halves[0] && held[1] == hash.halves[1])
            return slot;
    }
}

bool id_table_reserve(struct id_table *table, size_t count)
{
    size_t slot_count = FIRST_SLOT_COUNT + 2 * count;
    uint32_t *slots = NEW_ARRAY(uint32_t, slot_count);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (uint32_t number = 0; number < table->count; number++) {
        size_t at = home_of(table, table->hashes[number]);
        while (slots[at])
            at = at + 1 < slot_count ? at + 1 : 0;
        slots[at] = number + 1;
    }
    return true;
}

void id_table_prefetch(const struct id_table *table, struct id_hash hash)
{
    __builtin_prefetch(table->slots + home_of(table, hash));
}

uint32_t id_table_add(struct id_table *table, struct id_hash hash)
{
    if (table->count >= table->slot_count / 2 && !id_table_reserve(table, table->slot_count))
        return NO_ID;
    uint32_t *slot = slot_for(table, hash);
    if (*slot)
        return *slot - 1;
    if (table->count == NO_ID - 1 || !RESERVE(table->hashes, table->capacity, (size_t)table->count + 1))
        return NO_ID;
    table->hashes[table->count] = hash;
    *slot = ++table->count;
    return table->count - 1;
}

uint32_t id_table_find(const struct id_table *table, struct id_hash hash)
{
    return table->slots ? *slot_for(table, hash) - 1 : NO_ID;
}

size_t id_table_bytes(const struct id_table *table)
{
    return table->capacity * sizeof *table->hashes + table->slot_count * sizeof *table->slots;
}

void id_table_release(struct id_table *table)
{
    free(table->hashes);
    free(table->slots);
    *table = (struct id_table){0};
}
