/* Turns the rows of a table, from text or from a workbook, into a header and records. It holds back the first
 * rows until the plan is settled. Every row must then have the table's width. */
#ifndef INGEST_TABLE_TABLE_H
#define INGEST_TABLE_TABLE_H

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
    size_t falling; /* numbers that are below the one before */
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

struct heading {
    size_t first;     /* the rows above it are a title */
    size_t rows;      /* 0 where there is no header */
    bool has_options; /* its second row names the options of the questions in the first */
};

/* `top` has at least one row, and no empty one. */
MUST_CHECK bool propose_heading(struct reading *reading, struct rows top, struct heading *heading,
                                struct fault *fault);

/* Whether the row has the names of columns that this kind of file needs. */
bool names_columns(const struct reading *reading, const struct record *row);

/* One of SEPARATOR_SIGNS, or 0 if the lines show none. */
char propose_separator(const struct reading *reading, struct span lines);

/* Whether it starts with two numbers that only spaces part, as "1 2" and "40,75 -73,9" do. */
bool starts_with_spaced_numbers(struct span text);

/* Zeroed, but for `reading`. */
struct table {
    struct reading *reading;
    struct records held;
    size_t filled; /* of the held rows, those that are not empty */

    bool begun;
    struct header header;
    struct record header_row; /* as the file has it; with no cells if there is none */
    struct row_text joined;   /* the names, where they come from two rows */
    struct row_text blank;
    struct heading heading;
    size_t rows_to_pass; /* the rest of a header that has come again */
};

/* False only if reading must stop: a bad row has been through reading_reject(). */
MUST_CHECK bool table_take(struct table *table, const struct record *record, struct fault *fault);
MUST_CHECK bool table_finish(struct table *table, struct fault *fault);
void table_release(struct table *table);

#endif
