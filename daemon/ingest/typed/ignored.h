/* Watches, through the whole file, the columns that have no use but look as if they change its meaning: ids
 * that repeat, a count, or a yes or no. Those that ?ignore= lists are left alone. */
#ifndef INGEST_TYPED_IGNORED_H
#define INGEST_TYPED_IGNORED_H

#include "ingest/typed/columns.h"
#include "ingest/typed/repeats.h"

enum {
    MOST_WATCHED = 4 /* for each doubt */
};

enum doubt {
    DOUBT_PERSON,
    DOUBT_COUNT,
    DOUBT_CHOSEN,
    DOUBT_KINDS
};

/* A zeroed one watches nothing. */
struct ignored {
    struct watched {
        size_t column;
        enum doubt doubt;
    } watched[DOUBT_KINDS * MOST_WATCHED];
    size_t count;
    struct repeats repeats;
    struct buffer id;
};

/* Call it once the columns have their uses. */
void ignored_choose(struct ignored *ignored, const struct columns *columns, bool has_agent, bool has_count);

/* Warns, or refuses where the row would otherwise mean the opposite of what it says. */
MUST_CHECK bool ignored_watch(struct ignored *ignored, const struct columns *columns,
                              const struct record *record, struct fault *fault);
void ignored_release(struct ignored *ignored);

#endif
