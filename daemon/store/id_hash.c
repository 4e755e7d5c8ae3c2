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

/* The slot that holds `hash`, or the empty one where it belongs. A keyed hash needs no further mixing. */
static uint32_t *slot_for(const struct id_table *table, struct id_hash hash)
{
    for (uint64_t at = hash.halves[0];; at++) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const uint64_t *held = table->hashes[*slot - 1].halves;
        if (held[0] == hash.halves[0] && held[1] == hash.halves[1])
            return slot;
    }
}

static bool grow(struct id_table *table)
{
    size_t slot_count = table->slot_count ? table->slot_count * 2 : FIRST_SLOT_COUNT;
    uint32_t *slots = NEW_ARRAY(uint32_t, slot_count);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (uint32_t number = 0; number < table->count; number++) {
        uint64_t at = table->hashes[number].halves[0];
        while (slots[at & (slot_count - 1)])
            at++;
        slots[at & (slot_count - 1)] = number + 1;
    }
    return true;
}

uint32_t id_table_add(struct id_table *table, struct id_hash hash)
{
    if (table->count >= table->slot_count / 2 && !grow(table))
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
