#include "ingest/typed/repeats.h"

#include "base/memory.h"

#include <sodium.h>
#include <stdlib.h>

enum {
    BUCKETS = 1 << 15,
    BUCKET_SLOTS = 8
};

bool repeats_note(struct repeats *repeats, const struct span *values, size_t count, bool *seen)
{
    if (!repeats->hashes) {
        repeats->hashes = NEW_ARRAY(uint64_t, (size_t)BUCKETS * BUCKET_SLOTS);
        if (!repeats->hashes)
            return false;
        crypto_shorthash_keygen(repeats->key);
    }
    uint64_t hash = 0;
    for (size_t at = 0; at < count; at++) {
        uint64_t part = 0;
        crypto_shorthash((unsigned char *)&part, (const unsigned char *)values[at].bytes, values[at].length,
                         repeats->key);
        hash += part;
    }
    /* Slots hold the complement, so that an empty one is the first to give way. */
    uint64_t *bucket = repeats->hashes + hash % BUCKETS * BUCKET_SLOTS;
    uint64_t *weakest = bucket;
    *seen = false;
    for (uint64_t *slot = bucket; slot < bucket + BUCKET_SLOTS; slot++) {
        *seen |= *slot == ~hash;
        if (*slot < *weakest)
            weakest = slot;
    }
    if (!*seen && *weakest < ~hash)
        *weakest = ~hash;
    return true;
}

void repeats_release(struct repeats *repeats)
{
    free(repeats->hashes);
}
