/* `table`: any submodular function of a few items, listed value by value.
 * A table is submodular only to the tolerance of the upload's check, so its gains are not promised to
 * diminish. */
#include "solve/objective/sparse.h"

#include <math.h>

/* Averages the entry's gain over the draws of the held entries from `next` on, given those in `drawn`. */
static double expected_gain(const struct sparse_row *row, uint32_t entry, uint32_t next, size_t drawn)
{
    if (next == row->held_count)
        return row->values[drawn | (size_t)1 << entry] - row->values[drawn];
    struct held_entry other = row->held[next];
    double level = other.entry == entry ? 0 : row->level[other.item], gain = 0;
    if (level > 0)
        gain += level * expected_gain(row, entry, next + 1, drawn | (size_t)1 << other.entry);
    if (level < 1)
        gain += (1 - level) * expected_gain(row, entry, next + 1, drawn);
    return gain;
}

static double slope(const struct sparse_row *row, uint32_t entry)
{
    return expected_gain(row, entry, 0, 0);
}

static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    (void)spec;
    return shape.entries * (sparse_visit_time(shape) + 1.5 * exp2(fmin(shape.entries, shape.layers)));
}

static const struct sparse_rule RULE = {.slope = slope};

const struct family TABLE_FAMILY = {sparse_open, sparse_values, row_time, &RULE, .kinds = 1U << KIND_TABLES};
