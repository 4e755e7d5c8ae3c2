/* Gathers one row's item ids, each with a value, and the item ids that head the columns of a wide table. */
#ifndef INGEST_TYPED_ENTRIES_H
#define INGEST_TYPED_ENTRIES_H

#include "base/names.h"
#include "base/row.h"
#include "ingest/spellings.h"
#include "ingest/typed/columns.h"

struct entry {
    struct span id;
    double value;
};

/* A zeroed one is empty. */
struct entries {
    struct entry *list;
    size_t count, capacity;
    struct buffer text, scratch;
    struct span *items;
    double *values;
    size_t item_capacity, value_capacity;
    struct spellings ids; /* of the whole file, after those of its ground set */

    struct names heads;
    size_t *head_columns; /* for each of `heads` */
    size_t head_capacity;
};

/* For each header, and for each row. */
MUST_CHECK bool entries_begin(struct entries *entries, const struct reading *reading, struct fault *fault);
void entries_clear(struct entries *entries);

/* Adds the id in a cell of this column. An empty cell is passed over unless the id is `needed`. */
MUST_CHECK bool entries_add(struct entries *entries, const struct columns *columns, size_t column,
                            const struct cell *cell, bool needed, struct fault *fault);

/* The same for each element of a JSON array. */
MUST_CHECK bool entries_add_array(struct entries *entries, const struct columns *columns, size_t column,
                                  const json_t *array, struct fault *fault);

/* Reads the names of the columns with the use USE_ITEMS, or else numbers from 1, as ids. A name loses its
 * first `stem` bytes, which are the question that it is an option of. */
MUST_CHECK bool entries_read_heads(struct entries *entries, const struct columns *columns, size_t stem,
                                   struct fault *fault);
MUST_CHECK bool entries_add_head(struct entries *entries, uint32_t head, double value, struct fault *fault);

/* Makes the entries the row's items, in the order in which they came. Their values are in `values`. */
MUST_CHECK bool entries_in_order(struct entries *entries, struct agent_row *row, struct fault *fault);

/* The same, but sorted, and with one entry for each id: that with the largest value. */
MUST_CHECK bool entries_as_set(struct entries *entries, struct agent_row *row, struct fault *fault);

void entries_release(struct entries *entries);

#endif
