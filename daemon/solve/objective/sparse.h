/* Rows that name a few items and may hold values for them. A family built on this supplies
 * only the arithmetic of one row. */
#ifndef SOLVE_OBJECTIVE_SPARSE_H
#define SOLVE_OBJECTIVE_SPARSE_H

#include "solve/objective/family.h"

/* One of a row's entries whose item is above level 0. */
struct held_entry {
    uint32_t entry; /* its place in the row */
    uint32_t item;
};

struct sparse_row {
    const struct objective_spec *spec;
    const double *level;           /* by item */
    const double *values;          /* NULL for a basket */
    const struct held_entry *held; /* for ratings, the best first */
    uint32_t held_count;
    uint32_t item; /* of the entry whose slope is asked for */
};

/* A row gains the part of a worth that lies above `from`, up to `width` of it. */
struct window {
    int32_t from, width;
};

struct sparse_rule {
    /* The multilinear extension with this entry's item at 1, less that with it at 0. */
    double (*slope)(const struct sparse_row *row, uint32_t entry);

    /* Optional, a short cut for the unit step, in gain units: an entry's gain when nothing is held, and the
     * window on it that the held entries leave. */
    int32_t (*worth)(const struct sparse_row *row, uint32_t entry);
    struct window (*window)(const struct sparse_row *row);
};

/* Nanoseconds to reach an entry's row for a slope. Among many rows that misses the processor's caches. */
static inline double sparse_visit_time(struct pick_shape shape)
{
    return shape.is_typical ? 120 : 10;
}

struct objective *sparse_open(const struct family *family, const struct objective_source *source);
bool sparse_values(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                   struct item_list set, const atomic_bool *stop, double *values);

#endif
