/* Inflates gzip, within the upload's limits on size and growth. */
#ifndef INGEST_TEXT_GZIP_H
#define INGEST_TEXT_GZIP_H

#include "ingest/text/stage.h"

#define ZLIB_CONST
#include <zlib.h>

/* Zeroed, but for `reading` and `next`. */
struct gzip {
    struct reading *reading;
    struct stage next;
    uint64_t consumed, inflated;
    z_stream stream;
    bool between_members;
};

MUST_CHECK bool gzip_open(struct gzip *gzip, struct stage *stage, struct fault *fault);
void gzip_release(struct gzip *gzip);

#endif
