/* `coverage` and `proportional`: concave functions of how many of an agent's items are in the set, up to a
 * cap. */
#include "proto/limits.h"
#include "solve/objective/sparse.h"

#include <math.h>

/* Writes the chance that exactly c of the row's other items are drawn, for each c below the cap that can
 * occur. Returns how many that is. */
static uint32_t count_chances(const struct sparse_row *row, uint32_t entry, double *chances)
{
    uint32_t size = 1;
    chances[0] = 1;
    for (uint32_t at = 0; at < row->held_count; at++) {
        if (row->held[at].entry == entry)
            continue;
        double level = row->level[row->held[at].item];
        if (size < row->spec->cap)
            chances[size++] = 0;
        for (uint32_t count = size - 1; count > 0; count--)
            chances[count] = chances[count] * (1 - level) + chances[count - 1] * level;
        chances[0] *= 1 - level;
    }
    return size;
}

/* From 40 on, this much of the asymptotic series is as exact as a double. */
static double harmonic(uint32_t count)
{
    static const double EULER_GAMMA = 0.57721566490153286;
    double sum = 0, inverse = 1.0 / count, square = inverse * inverse;
    if (count >= 40)
        return log(count) + EULER_GAMMA + inverse / 2 -
               square * (1.0 / 12 - square * (1.0 / 120 - square / 252));
    for (; count > 0; count--)
        sum += 1.0 / count;
    return sum;
}

static double slope(const struct sparse_row *row, uint32_t entry)
{
    double chances[LIMIT_RANK], sum = 0;
    bool proportional = row->spec->type == OBJECTIVE_PROPORTIONAL;
    for (uint32_t count = count_chances(row, entry, chances); count > 0; count--)
        sum += proportional ? chances[count - 1] / count : chances[count - 1];
    return sum / (proportional ? harmonic(row->spec->cap) : row->spec->cap);
}

static int32_t bar(const struct sparse_row *row)
{
    return row->held_count < row->spec->cap ? -gain_of(slope(row, NO_ENTRY)) : 0;
}

static const struct sparse_rule RULE = {slope, bar};

const struct family COVERAGE_FAMILY = {
    sparse_open,
    sparse_values,
    &RULE,
    .kinds = 1U << KIND_BASKETS | 1U << KIND_EDGES,
    .monotone = true,
    .diminishes_whole = true,
};

const struct family PROPORTIONAL_FAMILY = {
    sparse_open,
    sparse_values,
    &RULE,
    .kinds = 1U << KIND_BASKETS,
    .monotone = true,
    .diminishes_whole = true,
};
