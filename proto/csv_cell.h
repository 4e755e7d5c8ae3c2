/* How both programs write a cell of CSV. libcsv's writer quotes every cell, and lets formulas through. */
#ifndef PROTO_CSV_CELL_H
#define PROTO_CSV_CELL_H

#include <stdbool.h>
#include <stddef.h>

/* Hands the cell to `put` in pieces, and stops when that returns false. */
bool csv_cell_write(const char *text, bool (*put)(void *context, const char *bytes, size_t length),
                    void *context);

#endif
