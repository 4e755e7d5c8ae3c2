#include "ingest/spellings.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "text/id.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    MOST_BYTES = 8 << 20,
    MORE_WORDS = 1000,
    FIRST_SLOT_COUNT = 64
};

/* A row costs one fetch from memory, since a text is known by its hash alone and has its rows here. With the
 * three that `struct names` takes, an upload is twice as slow. */
struct spelling_slot {
    uint64_t hash; /* 0 in a free one */
    uint32_t rows;
    uint32_t number : 31; /* of the id that is this text, or else of the first that folds to it */
    uint32_t is_id : 1;
};

/* The two halves of a product with a secret key. SipHash would add a tenth to an upload's time. */
static uint64_t mix(uint64_t word, uint64_t key)
{
    __extension__ unsigned __int128 product = (unsigned __int128)(word ^ key) * key;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t hash_of(const struct spellings *spellings, struct span text)
{
    uint64_t hash = text.length * spellings->key;
    uint32_t words[2] = {0};
    /* The last words may overlap those before. Short ids all take the same steps, which is quicker. */
    for (size_t at = 0; at < MAX(text.length, 16) && text.length >= 4; at += 8) {
        memcpy(&words[0], text.bytes + MIN(at, text.length - 4), 4);
        memcpy(&words[1], text.bytes + MIN(at + 4, text.length - 4), 4);
        hash = mix(hash ^ words[0] ^ (uint64_t)words[1] << 32, spellings->key);
    }
    for (size_t at = 0; at < text.length && text.length < 4; at++)
        hash ^= (uint64_t)(unsigned char)text.bytes[at] << 8 * at;
    return mix(hash, spellings->key) | UINT64_C(1) << 63;
}

static inline struct spelling_slot *slot_for(const struct spellings *spellings, uint64_t hash)
{
    for (uint64_t at = hash;; at++) {
        struct spelling_slot *slot = &spellings->slots[at & (spellings->slot_count - 1)];
        if (slot->hash == hash || !slot->hash)
            return slot;
    }
}

static bool grow(struct spellings *spellings)
{
    struct spellings larger = {.slot_count = spellings->slots ? 2 * spellings->slot_count : FIRST_SLOT_COUNT};
    larger.slots = NEW_ARRAY(struct spelling_slot, larger.slot_count);
    if (!larger.slots)
        return false;
    for (size_t at = 0; spellings->slots && at < spellings->slot_count; at++)
        if (spellings->slots[at].hash)
            *slot_for(&larger, spellings->slots[at].hash) = spellings->slots[at];
    free(spellings->slots);
    spellings->slots = larger.slots;
    spellings->slot_count = larger.slot_count;
    return true;
}

uint64_t spellings_hash(struct spellings *spellings, struct span id)
{
    while (spellings->key % 2 == 0)
        randombytes_buf(&spellings->key, sizeof spellings->key);
    uint64_t hash = hash_of(spellings, id);
    if (spellings->slots)
        __builtin_prefetch(&spellings->slots[hash & (spellings->slot_count - 1)]);
    return hash;
}

uint32_t spellings_find(const struct spellings *spellings, struct span id)
{
    const struct spelling_slot *slot = spellings->slots ? slot_for(spellings, hash_of(spellings, id)) : NULL;
    return slot && slot->is_id ? slot->number : spellings->count;
}

bool spellings_match(struct spellings *spellings, struct span id, uint32_t *number)
{
    *number = spellings_find(spellings, id);
    if (*number < spellings->count || !id_fold(id, &spellings->scratch, &id))
        return *number < spellings->count;
    const struct spelling_slot *slot = slot_for(spellings, hash_of(spellings, id));
    *number = slot->hash ? slot->number : *number;
    return true;
}

struct span spellings_id(const struct spellings *spellings, uint32_t number)
{
    uint32_t start = number ? spellings->ids[number - 1].end : 0;
    return (struct span){spellings->text.bytes + start, spellings->ids[number].end - start - 1};
}

static bool has_telling_digit(struct span id)
{
    while (id.length && (id.bytes[id.length - 1] < '1' || id.bytes[id.length - 1] > '8'))
        id.length--;
    return id.length;
}

bool spellings_note(struct spellings *spellings, struct span id, uint64_t hash, uint32_t rows,
                    struct span *twin)
{
    struct span folded;
    *twin = (struct span){0};
    /* A table that the cache holds is kept sparse, so that the first slot is nearly always the right one. */
    if (spellings->slots_used >= spellings->slot_count / (spellings->slot_count < 1 << 15 ? 8 : 2) &&
        !grow(spellings))
        return false;
    struct spelling_slot *slot = slot_for(spellings, hash);
    if (slot->is_id) {
        slot->rows += rows;
        return true;
    }
    if (!id_fold(id, &spellings->scratch, &folded))
        return false;
    uint64_t folded_hash = span_equal(id, folded) ? hash : hash_of(spellings, folded);
    struct spelling_slot alike = folded_hash == hash ? *slot : *slot_for(spellings, folded_hash);
    /* A sorted file may have its placeholder last, so there is more room for ids such as "guest" or 9999. */
    size_t room = LIMIT_ITEMS + (has_telling_digit(id) ? 0 : MORE_WORDS);
    uint32_t number = spellings->count;
    if (number < room && spellings->text.length < MOST_BYTES) {
        if (!RESERVE(spellings->ids, spellings->capacity, (size_t)number + 1) ||
            !buffer_append(&spellings->text, id.bytes, id.length))
            return false;
        spellings->ids[spellings->count++] = (struct spelt){.end = (uint32_t)++spellings->text.length};
        spellings->slots_used += 1U + (folded_hash != hash);
        *slot = (struct spelling_slot){hash, rows, number & INT32_MAX, true};
        if (!alike.hash && folded_hash != hash)
            *slot_for(spellings, folded_hash) = (struct spelling_slot){folded_hash, .number = slot->number};
    }
    spellings->is_full |= spellings->count == number;
    *twin = alike.hash ? spellings_id(spellings, alike.number) : *twin;
    return true;
}

void spellings_tally(struct spellings *spellings)
{
    for (size_t at = 0; at < spellings->slot_count; at++)
        if (spellings->slots[at].is_id)
            spellings->ids[spellings->slots[at].number].rows = spellings->slots[at].rows;
}

void spellings_release(struct spellings *spellings)
{
    free(spellings->ids);
    free(spellings->slots);
    buffer_release(&spellings->text);
    buffer_release(&spellings->scratch);
}
