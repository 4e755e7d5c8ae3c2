/* The last stage for agents: settles who the agent of a row is, and has the dataset's kind read the rest.
 *
 * Either every row of an upload has an agent id or none has, and rows that belong to one person are never
 * counted as several people without the uploader being told.
 */
#ifndef INGEST_TYPED_AGENTS_H
#define INGEST_TYPED_AGENTS_H

#include "ingest/typed/entries.h"
#include "ingest/typed/place.h"
#include "ingest/typed/repeats.h"
#include "proto/limits.h"

enum {
    MOST_WATCHED = 4
};

/* Zeroed, but for `columns.reading` and `sink`. */
struct agent_reader {
    struct columns columns;
    struct row_sink sink;
    size_t agent, count, weight;
    struct buffer agent_id;
    bool told_of_placeholder;

    /* Columns that may name a person although no one said so, and that have not yet repeated. */
    size_t watched[MOST_WATCHED];
    size_t watched_count;
    struct repeats repeats;

    /* Set by the kind's bind function. */
    bool (*read)(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                 struct fault *fault);
    struct place_columns place;
    size_t axes[LIMIT_COORDINATES];
    size_t item, value, to; /* `item` is also where a list starts, and the start of an edge */
    char list_separator;

    bool told; /* the kind's one warning about a row has been given */
    struct entries entries;
    double numbers[LIMIT_COORDINATES];
};

struct consumer agent_consumer(struct agent_reader *reader);
void agent_reader_release(struct agent_reader *reader);

/* One for each kind. It finds its columns in the header, where `agent` has already been taken. */
MUST_CHECK bool bind_points(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_baskets(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_ratings(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_edges(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_tables(struct agent_reader *reader, struct header *header, struct fault *fault);

/* Reports a long form, and warns if it has no agent: a row then holds one item and means little by itself. */
void note_long_form(struct agent_reader *reader);

/* Where the items of a wide table start: after a first column that labels the rows, if it has one. */
size_t first_item_column(struct agent_reader *reader, bool (*is_value)(const struct cell *));

#endif
