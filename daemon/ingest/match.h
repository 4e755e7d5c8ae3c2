/* Tries an upload's rows against a ground set, so that wrong ids, swapped axes or another city's file show
 * before any budget is spent. The counts are of private rows: they are for the owner alone. */
#ifndef INGEST_MATCH_H
#define INGEST_MATCH_H

#include "ingest/reading.h"
#include "text/spans.h"

/* Zeroed, but for the first two members, which must outlive it. */
struct match {
    const struct ground_set *set;
    const char *name;
    uint64_t rows, missed;
    uint64_t empty; /* rows with no item, which miss but show nothing wrong */
    uint64_t near_if_swapped;
    struct excerpt example; /* an id that matched nothing */

    double far;
    struct nearby *places;
    double *low, *high; /* vectors: the box around the items */
};

/* Refused if points are to be tried against items that have no position. */
MUST_CHECK bool match_prepare(struct match *match, const struct dataset_shape *shape, struct fault *fault);
void match_note(struct match *match, const struct agent_row *row);

/* Adds `match` to an answer from report_to_json(), and if it `warns`, a warning where most rows miss. False
 * without memory. */
MUST_CHECK bool match_describe(const struct match *match, bool warns, json_t *answer);

/* Asks about a file of which most rows miss: it may well be the wrong one. */
MUST_CHECK bool match_check(const struct match *match, struct reading *reading, struct fault *fault);

void match_release(struct match *match);

#endif
