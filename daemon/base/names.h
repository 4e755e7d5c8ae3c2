/* Numbers distinct byte strings from 0, in the order in which they are first seen.
 *
 * A zeroed table is empty. The hash has a random key, so no input makes it slow; sodium_init() must have run.
 */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/buffer.h"

#include <stdint.h>

#define NO_NAME UINT32_MAX

struct names {
    uint32_t count;
    struct buffer text; /* every name, each followed by a NUL */
    size_t *ends;       /* where in `text` the next name starts */
    size_t ends_capacity;
    uint32_t *slots; /* open addressing; 0 is empty */
    size_t slot_count;
    unsigned char key[16];
};

/* The number of `name`, which is added if it is new. NO_NAME when memory runs out. */
MUST_CHECK uint32_t names_add(struct names *names, struct span name);

/* NO_NAME if it is absent. */
uint32_t names_find(const struct names *names, struct span name);

/* Followed by a NUL, and valid until the next names_add(). */
struct span names_get(const struct names *names, uint32_t number);

void names_release(struct names *names);

#endif
