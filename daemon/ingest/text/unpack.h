/* The first stage: inflates gzip within the upload's limits, tells text from a zip archive, and names the
 * binary formats that people send by mistake. */
#ifndef INGEST_TEXT_UNPACK_H
#define INGEST_TEXT_UNPACK_H

#include "ingest/reading.h"

#define ZLIB_CONST
#include <zlib.h>

/* The first bytes of a stream, held back until there are enough to tell what it is. */
struct opening {
    char bytes[16];
    size_t length;
    bool passed;
};

/* Zeroed, but for `reading`, `next` and `archive`. An archive's own entry has no `archive`, and may not be
 * packed again. */
struct unpacker {
    struct reading *reading;
    struct stage next, archive;
    struct opening packed, plain;
    uint64_t consumed, inflated;
    z_stream stream;
    bool inflating, between_members;
};

struct stage unpacker_stage(struct unpacker *unpacker);
void unpacker_release(struct unpacker *unpacker);

#endif
