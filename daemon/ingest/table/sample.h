/* What a table's first rows show about its columns: the evidence from which a plan is proposed. */
#ifndef INGEST_TABLE_SAMPLE_H
#define INGEST_TABLE_SAMPLE_H

#include "ingest/cell.h"

enum {
    TOP_ROWS = 100,
    TOP_BYTES = 8 << 20
};

static inline struct rows rows_after(struct rows rows, size_t count)
{
    return count < rows.count ? (struct rows){rows.row + count, rows.count - count} : (struct rows){0};
}

static inline struct span text_at(struct rows rows, size_t row, size_t column)
{
    return record_cell(&rows.row[row], column)->text;
}

/* How many of a column's cells are of each shape. A cell may have several, as 1 does. */
struct profile {
    size_t filled; /* neither empty nor a word such as NA */
    size_t numbers, fractions, dates, points, ticks;
    size_t repeats; /* of a cell above */
    size_t rising;  /* numbers that are above the one before */
    double largest; /* in size */
};

struct profile sample_profile(struct rows rows, size_t column);

/* Two in three. Evidence that needs only most rows is not undone by an odd one, which is refused instead. */
static inline bool is_most(size_t part, size_t whole)
{
    return part && part * 3 >= whole * 2;
}

/* The commonest of some sizes; of equally common ones, the last. `times` is how often it comes. */
size_t commonest(const size_t *sizes, size_t count, size_t *times);

/* The commonest width of the rows, with or without the empty cells at their ends. */
size_t sample_width(struct rows rows, bool with_empty, size_t *times);

/* Whether the cells from the second on are 0, 1, 2, ... or 1, 2, 3, ..., as in a header of numbered columns.
 */
bool record_counts_up(const struct record *record);

#endif
