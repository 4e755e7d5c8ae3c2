/* `funding`: the share of the money that goes to an agent's items. A rated item counts by its rating. */
#include "solve/objective/sparse.h"

static double slope(const struct sparse_row *row, uint32_t entry)
{
    return row->spec->shares[row->item] * (row->values ? row->values[entry] / row->spec->max_value : 1);
}

static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    (void)spec;
    return 10 * shape.entries;
}

static const struct sparse_rule RULE = {.slope = slope};

const struct family FUNDING_FAMILY = {
    sparse_open,
    sparse_values,
    row_time,
    &RULE,
    .kinds = 1U << KIND_BASKETS | 1U << KIND_RATINGS,
    .monotone = true,
    .diminishes_whole = true,
};
