/* Tries an upload's rows against a ground set, so that wrong ids, swapped axes or another city's file show
 * before any budget is spent. The counts are of private rows: they are for the owner alone. */
#ifndef INGEST_MATCH_H
#define INGEST_MATCH_H

#include "base/row.h"
#include "ingest/report.h"
#include "items/ground_set.h"

#include <jansson.h>

struct match;

/* `set` must outlive the match. Refused if points are to be tried against items that have no position. */
MUST_CHECK struct match *match_new(const struct ground_set *set, const struct dataset_shape *shape,
                                   struct fault *fault);
struct row_sink match_sink(struct match *match);

/* Adds `match` to an answer from report_to_json(), and if it `warns`, a warning where most rows miss. False
 * without memory. */
MUST_CHECK bool match_describe(const struct match *match, const char *ground_set_name, bool warns,
                               json_t *answer);

/* Asks about a file of which most rows miss: it may well be the wrong one. */
MUST_CHECK bool match_check(const struct match *match, const char *ground_set_name, struct reading *reading,
                            struct fault *fault);

void match_free(struct match *match);

#endif
