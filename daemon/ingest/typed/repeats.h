/* Notices, in fixed memory, that a value comes twice. Once there are too many to remember, it keeps those
 * with the smallest hashes: a fair sample from the whole file. */
#ifndef INGEST_TYPED_REPEATS_H
#define INGEST_TYPED_REPEATS_H

#include "base/buffer.h"

#include <stdint.h>

/* A zeroed one has seen nothing. */
struct repeats {
    uint64_t *hashes;
    unsigned char key[16];
};

/* Notes the values as one, in any order. False when memory
 * runs out. */
MUST_CHECK bool repeats_note(struct repeats *repeats, const struct span *values, size_t count, bool *seen);
void repeats_release(struct repeats *repeats);

#endif
