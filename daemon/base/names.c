#include "base/names.h"

#include "base/memory.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOT_COUNT = 64
};

struct span names_get(const struct names *names, uint32_t number)
{
    size_t start = number ? names->ends[number - 1] : 0;
    return (struct span){names->text.bytes + start, names->ends[number] - start - 1};
}

/* A slot has the name's number plus one in its low bits, and some of its hash in the others, which spares
 * most looks at a name that is not the one wanted. */
static uint32_t number_in(const struct names *names, uint32_t slot)
{
    return (slot & (uint32_t)(names->slot_count - 1)) - 1;
}

/* The slot that holds `name`, or the empty one where it belongs; and the hash bits for it. */
static uint32_t *slot_for(const struct names *names, struct span name, uint32_t *tag)
{
    uint64_t hash = 0;
    crypto_shorthash((unsigned char *)&hash, (const unsigned char *)(name.length ? name.bytes : ""),
                     name.length, names->key);
    uint32_t tag_bits = ~(uint32_t)(names->slot_count - 1);
    for (*tag = (uint32_t)hash & tag_bits;; hash++) {
        uint32_t *slot = &names->slots[hash & (names->slot_count - 1)];
        if (*slot == 0 ||
            ((*slot & tag_bits) == *tag && span_equal(names_get(names, number_in(names, *slot)), name)))
            return slot;
    }
}

static bool grow(struct names *names)
{
    size_t slot_count = names->slot_count ? names->slot_count * 2 : FIRST_SLOT_COUNT;
    uint32_t *slots = NEW_ARRAY(uint32_t, slot_count);
    if (!slots)
        return false;
    if (!names->slots)
        crypto_shorthash_keygen(names->key);
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (uint32_t number = 0, tag = 0; number < names->count; number++) {
        uint32_t *slot = slot_for(names, names_get(names, number), &tag);
        *slot = tag | (number + 1);
    }
    return true;
}

uint32_t names_add(struct names *names, struct span name)
{
    if (names->count >= names->slot_count / 2 && !grow(names))
        return NO_NAME;
    uint32_t tag = 0;
    uint32_t *slot = slot_for(names, name, &tag);
    if (*slot)
        return number_in(names, *slot);
    if (names->count == NO_NAME - 1 ||
        !RESERVE(names->ends, names->ends_capacity, (size_t)names->count + 1) ||
        !buffer_append(&names->text, name.bytes, name.length))
        return NO_NAME;
    /* Keeps the NUL that the buffer put after the name. */
    names->ends[names->count] = ++names->text.length;
    *slot = tag | ++names->count;
    return names->count - 1;
}

uint32_t names_find(const struct names *names, struct span name)
{
    uint32_t tag = 0;
    return names->slots ? number_in(names, *slot_for(names, name, &tag)) : NO_NAME;
}

void names_release(struct names *names)
{
    buffer_release(&names->text);
    free(names->ends);
    free(names->slots);
    *names = (struct names){0};
}
