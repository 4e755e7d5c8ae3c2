/* Holds all the rows of an agent id to one count, within a file and over the uploads of a period.
 *
 * An id with a count of k is k people who have the same rows. If its rows could differ in their counts, any
 * way of merging them would let one person change several agents, or one agent twice. So such a file is
 * refused. This takes about 40 bytes for each distinct id in the file.
 */
#ifndef STORE_COUNTS_H
#define STORE_COUNTS_H

#include "base/row.h"
#include "store/rows.h"

/* A zeroed one is empty. */
struct id_counts {
    struct id_table ids;
    struct first_sight *seen; /* for each of the ids */
    size_t seen_capacity;
    uint64_t rows;
};

/* `id` is the hash of the row's agent. */
MUST_CHECK bool id_counts_add(struct id_counts *counts, struct id_hash id, const struct agent_row *row,
                              struct fault *fault);

MUST_CHECK bool id_counts_compare(struct id_counts *counts, struct store *store, struct row_selection stored,
                                  struct fault *fault);

void id_counts_release(struct id_counts *counts);

#endif
