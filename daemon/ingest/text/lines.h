/* Cuts text into numbered lines, and refuses one that is longer than LIMIT_LINE_BYTES. */
#ifndef INGEST_TEXT_LINES_H
#define INGEST_TEXT_LINES_H

#include "ingest/text/stage.h"

struct line {
    struct span text; /* without its end */
    uint64_t number;
};

/* Zeroed, but for the first three members. */
struct lines {
    bool (*take)(void *context, const struct line *line, struct fault *fault);
    bool (*finish)(void *context, struct fault *fault);
    void *context;
    uint64_t count;
    struct buffer partial;
};

struct stage lines_stage(struct lines *lines);
void lines_release(struct lines *lines);

#endif
