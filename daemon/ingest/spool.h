/* Bytes that must be read again, in bounded memory. The first 8 MiB stay in memory, and the rest goes to a
 * file that has no name and is encrypted with a key that only this spool holds. So nothing outlasts the
 * process, and nothing on the disk can be read, even after a crash. */
#ifndef INGEST_SPOOL_H
#define INGEST_SPOOL_H

#include "base/buffer.h"
#include "base/fault.h"

#include <sodium.h>
#include <stdio.h>

enum {
    SPOOL_MEMORY_BYTES = 8 << 20,
    SPOOL_PAGE_BYTES = 4096
};

struct source;

/* A zeroed one is empty. Nothing is appended after the first read. */
struct spool {
    uint64_t length;
    struct buffer start;
    FILE *file; /* NULL until it is needed */
    unsigned char key[crypto_stream_chacha20_KEYBYTES];
};

MUST_CHECK bool spool_append(struct spool *spool, struct span bytes, struct fault *fault);

/* Appends all that the source has left. */
MUST_CHECK bool spool_fill(struct spool *spool, struct source *source, struct fault *fault);

/* Copies exactly `length` bytes, which must all be there. */
MUST_CHECK bool spool_read(struct spool *spool, uint64_t offset, void *into, size_t length,
                           struct fault *fault);

void spool_release(struct spool *spool);

#endif
