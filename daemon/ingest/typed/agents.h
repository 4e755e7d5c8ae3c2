/* The last stage for agents: person.h settles whose a row is, and the dataset's kind reads the rest. */
#ifndef INGEST_TYPED_AGENTS_H
#define INGEST_TYPED_AGENTS_H

#include "ingest/typed/entries.h"
#include "ingest/typed/groups.h"
#include "ingest/typed/person.h"
#include "ingest/typed/place.h"
#include "proto/limits.h"

struct agent_reader;
typedef bool row_reader(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                        struct fault *fault);

/* Zeroed, but for `columns.reading` and `sink`. */
struct agent_reader {
    struct columns columns;
    struct row_sink sink;
    struct person person;
    struct groups groups;
    struct entries entries;
    double numbers[LIMIT_COORDINATES];

    /* The plan, in the form in which rows need it. */
    row_reader *read;
    struct place_columns places[MOST_PLACES];
    size_t place_count;
    size_t axes[LIMIT_COORDINATES];
    size_t item, value, to; /* `item` is also the start of an edge, and `value` a basket's yes or no */
    double scale;           /* of distances, or 0 for ratings */
    const char *tick;
    char list_sign;
    const char *other_signs; /* which no item may hold, since they could as well part a list */
    const char *sign_parameter;
    size_t watched[8], watched_count; /* open columns that could say no to a row's item */
    struct names pairs;               /* the edges so far, while nobody has said whose they are */
};

struct consumer agent_consumer(struct agent_reader *reader);
void agent_reader_release(struct agent_reader *reader);

/* One for each kind. It proposes the rest of the plan from the header and its sample, and sets `read`. */
MUST_CHECK bool plan_points(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool plan_baskets(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool plan_ratings(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool plan_edges(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool plan_tables(struct agent_reader *reader, struct header *header, struct fault *fault);

/* Makes the open columns of a wide table its items. One that cannot be an item stays open, and one that could
 * be either is asked about. `is_value` says whether a cell could be that of an item with this name. */
MUST_CHECK bool plan_wide(struct agent_reader *reader,
                          bool (*is_value)(const struct agent_reader *reader, const struct cell *cell,
                                           struct span item),
                          struct fault *fault);

#endif
