/* Aligned columns for people, on standard output. Cells are escaped, so any text may go into them. */
#ifndef CLIENT_TABLE_H
#define CLIENT_TABLE_H

#include "client/describe.h"

/* Takes a list of rows over, each a list of cells. An empty cell shows as a dash. */
void print_cells(json_t *rows);

/* Adds a row of two cells, unless the value is empty. */
void add_fact(json_t *rows, const char *name, const char *value);

/* A line for each member of the object. */
void print_facts(const json_t *object);

/* A row for each object of the list. `columns` has their keys, with spaces between them. One that starts with
 * a question mark is left out if no object has it, and "bytes:size" is headed SIZE. */
void print_table(const json_t *list, const char *columns);

/* The same as CSV, in which a spreadsheet finds no formula. */
void print_csv(const json_t *list, const char *columns);

#endif
