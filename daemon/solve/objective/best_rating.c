/* `best-rating`: an agent's best rating in the set, over the largest possible. */
#include "solve/objective/sparse.h"

#include <math.h>

/* The expected excess of this rating over the best of the others that are drawn. */
static double slope(const struct sparse_row *row, uint32_t entry)
{
    double rating = row->values[entry], excess = 0, none_better = 1;
    for (uint32_t at = 0; at < row->held_count && none_better > 0; at++) {
        if (row->held[at].entry == entry)
            continue;
        double level = row->level[row->held[at].item];
        excess += none_better * level * fmax(0, rating - row->values[row->held[at].entry]);
        none_better *= 1 - level;
    }
    return (excess + none_better * rating) / row->spec->max_value;
}

static int32_t worth(const struct sparse_row *row, uint32_t entry)
{
    return gain_of(row->values[entry] / row->spec->max_value);
}

static struct window window(const struct sparse_row *row)
{
    return (struct window){row->held_count ? worth(row, row->held[0].entry) : 0, GAIN_ONE};
}

static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    (void)spec;
    return shape.entries *
           (shape.layers > 0 ? sparse_visit_time(shape) + 2.5 * fmin(shape.entries, shape.layers) : 4);
}

static const struct sparse_rule RULE = {slope, worth, window};

const struct family BEST_RATING_FAMILY = {
    sparse_open,
    sparse_values,
    row_time,
    &RULE,
    .kinds = 1U << KIND_RATINGS,
    .monotone = true,
    .diminishes_whole = true,
};
