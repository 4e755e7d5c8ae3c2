/* Named columns of text that keep only the cells which are filled, so that memory follows the input even if
 * every item has keys of its own. */
#ifndef ITEMS_SHEET_H
#define ITEMS_SHEET_H

#include "base/names.h"

enum {
    SHEET_MOST_COLUMNS = 2048,
    SHEET_MOST_BYTES = 256 << 20
};

struct sheet_cell {
    uint32_t row, start, length;
};

struct sheet_column {
    struct sheet_cell *cells; /* by row */
    size_t count, capacity;
};

/* A zeroed one is empty. */
struct sheet {
    struct names names;
    struct sheet_column *columns;
    size_t capacity;
    struct buffer text;
};

/* The column with this name, which is added if it is new. NO_NAME when memory runs out. */
MUST_CHECK uint32_t sheet_column(struct sheet *sheet, struct span name);

/* `row` must be above any that the column has. False when memory runs out. */
MUST_CHECK bool sheet_put(struct sheet *sheet, uint32_t column, uint32_t row, struct span text);

/* Followed by a NUL, and good until the next sheet_put(). */
struct span sheet_get(const struct sheet *sheet, uint32_t column, uint32_t row);
struct span sheet_text(const struct sheet *sheet, const struct sheet_cell *cell);

void sheet_release(struct sheet *sheet);

#endif
