/* What the reader of each kind of dataset is given, and what those readers share. */
#ifndef INGEST_TYPED_KIND_H
#define INGEST_TYPED_KIND_H

#include "ingest/cell.h"
#include "ingest/table/parting.h"
#include "ingest/table/sample.h"
#include "ingest/typed/entries.h"
#include "ingest/typed/ignored.h"
#include "ingest/typed/place.h"
#include "proto/limits.h"

struct agent_reader;
typedef bool row_reader(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                        struct fault *fault);

/* Zeroed, but for `columns.reading` and `sink`. */
struct agent_reader {
    struct columns columns;
    struct row_sink sink;
    size_t agent, count, weight;
    struct buffer agent_id;
    bool told_of_placeholder;

    struct ignored ignored;

    /* Set by the kind's bind function. */
    row_reader *read;
    struct place_columns place;
    size_t axes[LIMIT_COORDINATES];
    size_t item, value, to; /* `item` is also the start of an edge */
    size_t chosen;
    struct parting parting; /* of the lists within cells */

    bool told; /* the kind's one warning about a row has been given */
    struct entries entries;
    double numbers[LIMIT_COORDINATES];
};

/* One for each kind. It finds its columns in the header, where the agent, the count and the weight have been
 * taken, and sets `read`. It goes by evidence, and where two readings fit, or none, it refuses and offers
 * them. */
MUST_CHECK bool bind_points(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_baskets(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_ratings(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_edges(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK bool bind_tables(struct agent_reader *reader, struct header *header, struct fault *fault);

/* Reports a long form, and warns if it has no agent: a row then holds one item and means little by itself. */
void note_long_form(struct agent_reader *reader);

/* The agent's column or, if there is none, one that is named like a person or an order. Or NO_COLUMN. */
size_t owner_column(const struct agent_reader *reader);

/* How many of the first rows have the same owner as one above. Two or more show a long table, and none shows
 * a row for each person. One shows neither, so that a single row never tips a file from one to the other. */
size_t owner_repeats(const struct agent_reader *reader);

/* Whether an open column is about its row, as an id, a time or a count is, and so no item of a wide table.
 * `values` is how many of its sample's filled cells could be an item's. */
bool is_aside(const struct agent_reader *reader, size_t column, struct profile profile, size_t values);

#endif
