/* The first stage: holds an upload to its size limit, inflates gzip, and names the binary formats that people
 * send by mistake. */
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

/* Zeroed, but for `reading` and `next`. */
struct unpacker {
    struct reading *reading;
    struct stage next;
    struct opening packed, plain;
    uint64_t received, consumed, inflated;
    z_stream stream;
    bool inflating, between_members;
};

struct stage unpacker_stage(struct unpacker *unpacker);
void unpacker_release(struct unpacker *unpacker);

#endif
