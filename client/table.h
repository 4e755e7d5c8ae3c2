/* Aligned columns for people, on standard output. Cells are escaped, so any text may go into them. */
#ifndef CLIENT_TABLE_H
#define CLIENT_TABLE_H

#include "client/text.h"

struct cell;

/* Set `columns` and zero the rest. Cells fill it row by row; a heading is simply the first row. */
struct table {
    size_t columns;
    struct cell *cells;
    size_t count;
    size_t capacity;
    bool has_heading;
};

/* A column whose name starts with a question mark is printed only if it has something in it. */
struct table table_with_heading(const char *const *names, size_t count);
#define TABLE_OF(...)                                                                                        \
    table_with_heading((const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))

/* An empty cell shows as a dash. */
void table_add(struct table *table, const char *text);

/* The same for a new string, which it frees. */
void table_take(struct table *table, char *text);

/* For a table of two columns: adds a row, unless the value is empty. */
void table_add_fact(struct table *table, const char *name, const char *value);

/* Prints the table and frees its cells. */
void table_print(struct table *table);

/* The same as CSV, in which a spreadsheet finds no formula. */
void table_print_csv(struct table *table);

#endif
