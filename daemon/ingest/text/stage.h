/* A stage takes bytes, or text, from the one before it, in pieces of any size. */
#ifndef INGEST_TEXT_STAGE_H
#define INGEST_TEXT_STAGE_H

#include "ingest/reading.h"

struct stage {
    bool (*feed)(void *context, struct span piece, struct fault *fault);
    bool (*finish)(void *context, struct fault *fault);
    void *context;
};

static inline bool stage_feed(struct stage stage, struct span piece, struct fault *fault)
{
    return !piece.length || stage.feed(stage.context, piece, fault);
}

static inline bool stage_finish(struct stage stage, struct fault *fault)
{
    return stage.finish(stage.context, fault);
}

/* Holds back the start of a stream, for `choose` to pick the stage that gets all of it. That may shorten
 * `start`, by a byte-order mark. Zeroed, but for the first two members. */
struct opening {
    bool (*choose)(void *context, struct span *start, struct stage *next, struct fault *fault);
    void *context;
    struct stage next;
    size_t held;
    char start[4096];
};

struct stage opening_stage(struct opening *opening);

#endif
