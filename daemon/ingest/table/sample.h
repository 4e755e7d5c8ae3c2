/* What a table's first rows show about its columns: the evidence from which a reading is chosen. */
#ifndef INGEST_TABLE_SAMPLE_H
#define INGEST_TABLE_SAMPLE_H

#include "ingest/record.h"

static inline struct rows rows_after(struct rows rows, size_t count)
{
    return count < rows.count ? (struct rows){rows.row + count, rows.count - count} : (struct rows){0};
}

/* An empty cell where the row is too short. */
const struct cell *record_cell(const struct record *record, size_t column);

/* How many of a column's cells are of each shape. A cell may have several, as 1 does. */
struct profile {
    size_t filled; /* neither empty nor a word such as NA */
    size_t numbers, dates, ticks;
    size_t plain_ticks;    /* not y, n, t or f, which may as well be ids */
    double least, largest; /* of the numbers, and 0 */
};

struct profile sample_profile(struct rows rows, size_t column);

/* Two in three. Evidence that needs only most rows is not undone by an odd one, which is refused instead. */
static inline bool is_most(size_t part, size_t whole)
{
    return part * 3 >= whole * 2;
}

/* The rows whose cell in this column is filled, and the same as one above it. */
size_t sample_repeats(struct rows rows, size_t column);

/* The commonest size among the rows; of equally common ones, the last. `count` is how many have it. */
size_t sample_commonest(struct rows rows, size_t (*size_of)(const struct record *), size_t *count);

/* How many different pairs the first two columns hold. */
size_t sample_distinct_pairs(struct rows rows);

/* Whether the first two columns look like the agents and the items of a long table: the rows come in runs by
 * one of them, and no pair comes twice. */
bool sample_has_keys(struct rows rows);

/* Whether a cell of the first row is a number, or comes again in another row. A header's would not. */
bool first_row_recurs(struct rows rows);

/* Whether the first row is words that no other row has, although those others repeat theirs. */
bool first_row_stands_apart(struct rows rows);

/* The decimal marks that any cell shows. */
enum decimal_mark sample_marks(struct rows rows);

/* Whether the cells from this one on are 0, 1, 2, ... or 1, 2, 3, ..., as in a header of numbered items. */
bool record_counts_up(const struct record *record, size_t first);

#endif
