/* The last stage for agents: person.h settles whose a row is, and the dataset's kind reads the rest. */
#ifndef INGEST_TYPED_AGENTS_H
#define INGEST_TYPED_AGENTS_H

#include "ingest/typed/groups.h"
#include "ingest/typed/person.h"
#include "ingest/typed/place.h"
#include "proto/limits.h"

/* One row's item ids, each with a value, and the ids that head the columns of a wide table. */
struct entries {
    struct entry {
        struct span id;
        double value;
        uint64_t hash; /* for its spelling; 0 for a head, which has been checked */
        size_t column;
    } * list;
    size_t count, capacity;
    struct buffer scratch;
    struct records copies; /* of the ids that are not as the row has them */
    struct span *items;
    double *values;
    size_t item_capacity, value_capacity;
    struct names heads; /* one for each column with the use USE_ITEMS */
};

struct agent_reader;
typedef bool row_reader(struct agent_reader *reader, const struct record *record, struct fault *fault);

struct agent_reader {
    struct columns columns;
    struct person person;
    struct groups groups;
    struct agent_row row;
    struct entries entries;
    bool has_items; /* in some row */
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

/* Notes the ids of the ground set, so that another spelling of one shows. */
MUST_CHECK bool entries_begin(struct reading *reading, struct fault *fault);

/* Adds the id in a cell of this column. An empty cell is passed over unless the id is `needed`. */
MUST_CHECK bool entries_add(struct agent_reader *reader, size_t column, const struct cell *cell, bool needed,
                            struct fault *fault);

/* The same for each element of a JSON array in the column `item`. */
MUST_CHECK bool entries_add_array(struct agent_reader *reader, const json_t *array, struct fault *fault);

MUST_CHECK bool entries_append(struct entries *entries, struct entry entry, struct fault *fault);

/* Reads the names of the columns with the use USE_ITEMS, or else numbers from 1, as ids. A name loses its
 * first `stem` bytes, which are the question that it is an option of. */
MUST_CHECK bool entries_read_heads(struct agent_reader *reader, size_t stem, struct fault *fault);

/* Makes the entries the row's items. Those of baskets and ratings are sorted, and each id keeps its largest
 * value. */
MUST_CHECK bool entries_finish(struct agent_reader *reader, struct fault *fault);

/* Holds their ids against those so far. As person_note(), it comes last. */
MUST_CHECK bool entries_note(struct agent_reader *reader, struct fault *fault);
void entries_release(struct entries *entries);

#endif
