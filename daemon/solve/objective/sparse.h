/* Rows that each name a few items. An index from items to rows makes the cost follow the number of entries.
 * A family built on this supplies only the arithmetic of one row.
 */
#ifndef SOLVE_OBJECTIVE_SPARSE_H
#define SOLVE_OBJECTIVE_SPARSE_H

#include "solve/objective/family.h"

#define NO_ENTRY UINT32_MAX

/* One of a row's entries whose item is above level 0. */
struct held_entry {
    uint32_t entry; /* its place in the row */
    uint32_t item;
};

struct sparse_row {
    const struct objective_spec *spec;
    const double *level; /* by item */
    uint32_t size;       /* all its entries, also those that name no item of the job */
    const double *values;
    const struct held_entry *held; /* for ratings, the best first */
    uint32_t held_count;
};

struct sparse_rule {
    /* The multilinear extension with this entry's item at 1, less that with it at 0. Where a row's entries
     * are all alike, NO_ENTRY stands for any one that is not held. */
    double (*slope)(const struct sparse_row *row, uint32_t entry);

    /* Optional, a short cut for the unit step: the gain from any entry that is not held is its worth (0
     * unless it is a rating) less this bar, and not below 0 if the family is monotone. */
    int32_t (*bar)(const struct sparse_row *row);
};

int32_t gain_of(double value);

struct objective *sparse_open(const struct family *family, const struct objective_source *source);
bool sparse_values(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                   struct item_list set, const atomic_bool *stop, double *values);

#endif
