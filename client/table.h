/* Aligned columns for people, on standard output. Cells are escaped, so any text may go into them. */
#ifndef CLIENT_TABLE_H
#define CLIENT_TABLE_H

#include "client/text.h"

struct cell;

/* Cells fill it row by row. Set `columns`, or add a first row and call table_end_heading(). */
struct table {
    size_t columns;
    struct cell *cells;
    size_t count;
    size_t capacity;
    bool has_heading;
};

/* Adds a cell for each text. One that is empty or NULL shows as a dash. */
#define table_add(table, ...)                                                                                \
    table_add_cells(table, (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))
void table_add_cells(struct table *table, const char *const *texts, size_t count);

/* A column whose name starts with a question mark is printed only if it has something in it. */
void table_end_heading(struct table *table);

/* For a table of two columns: adds a row, unless the value is empty. */
void table_add_fact(struct table *table, const char *name, const char *value);

/* Prints the table and frees its cells. */
void table_print(struct table *table);

/* The same as CSV, in which a spreadsheet finds no formula. */
void table_print_csv(struct table *table);

#endif
