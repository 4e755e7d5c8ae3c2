/* Proposes what parts the cells of a table, from its first lines. */
#ifndef INGEST_TABLE_SEPARATOR_H
#define INGEST_TABLE_SEPARATOR_H

#include "ingest/reading.h"

/* One of SEPARATOR_SIGNS, or 0 if the lines show none. */
char propose_separator(const struct reading *reading, struct span lines);

/* Whether it starts with two numbers that only spaces part, as "1 2" and "40,75 -73,9" do. */
bool starts_with_spaced_numbers(struct span text);

#endif
