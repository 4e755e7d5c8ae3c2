/* `total`: the sum of an agent's ratings in the set, over a cap, and at most 1. */
#include "solve/objective/sparse.h"

#include <math.h>

enum {
    MOST_OUTCOMES = 64
};

/* A sum of drawn ratings that is below the cap. */
struct outcome {
    double sum, chance;
};

static struct outcome combined(struct outcome one, struct outcome other)
{
    double chance = one.chance + other.chance;
    return (struct outcome){one.sum + (other.sum - one.sum) * (other.chance / chance), chance};
}

/* Draws one more rating into a list of outcomes that ascends by sum, and returns its new length. */
static size_t draw_rating(struct outcome *outcomes, size_t count, double rating, double level, double cap)
{
    struct outcome merged[2 * MOST_OUTCOMES];
    size_t length = 0;
    for (size_t without = 0, with = 0; with < count;) {
        struct outcome next = {outcomes[with].sum + rating, outcomes[with].chance * level};
        if (without < count && outcomes[without].sum <= next.sum) {
            next = outcomes[without++];
            next.chance *= 1 - level;
        } else {
            with++;
        }
        if (next.chance == 0 || next.sum >= cap)
            continue;
        if (length > 0 && next.sum - merged[length - 1].sum <= 1e-12 * cap)
            merged[length - 1].chance += next.chance;
        else
            merged[length++] = next;
    }
    /* The exact distribution can double with each rating. Past the limit, neighbours merge at their mean. */
    size_t group = length > MOST_OUTCOMES ? 2 : 1;
    for (size_t at = 0; at < length; at++)
        outcomes[at / group] = at % group ? combined(outcomes[at / group], merged[at]) : merged[at];
    return (length + group - 1) / group;
}

/* The expected part of this rating that still fits under the cap. */
static double slope(const struct sparse_row *row, uint32_t entry)
{
    double cap = row->spec->total_cap, rating = row->values[entry], most = rating;
    for (uint32_t at = 0; at < row->held_count; at++)
        most += row->held[at].entry == entry ? 0 : row->values[row->held[at].entry];
    if (most <= cap)
        return rating / cap;

    struct outcome outcomes[MOST_OUTCOMES];
    outcomes[0] = (struct outcome){0, 1};
    size_t count = 1;
    for (const struct held_entry *other = row->held; other < row->held + row->held_count && count > 0;
         other++)
        if (other->entry != entry)
            count = draw_rating(outcomes, count, row->values[other->entry], row->level[other->item], cap);
    double fitting = 0;
    for (size_t at = 0; at < count; at++)
        fitting += outcomes[at].chance * fmin(rating, cap - outcomes[at].sum);
    return fitting / cap;
}

static int32_t worth(const struct sparse_row *row, uint32_t entry)
{
    return gain_of(fmin(1, row->values[entry] / row->spec->total_cap));
}

static struct window window(const struct sparse_row *row)
{
    int32_t room = GAIN_ONE;
    for (uint32_t at = 0; at < row->held_count && room > 0; at++)
        room -= worth(row, row->held[at].entry);
    return (struct window){0, room > 0 ? room : 0};
}

static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    (void)spec;
    return shape.entries *
           (shape.layers > 0 ? sparse_visit_time(shape) + 150 * fmin(shape.entries, shape.layers) : 4);
}

static const struct sparse_rule RULE = {slope, worth, window};

const struct family TOTAL_FAMILY = {
    sparse_open,
    sparse_values,
    row_time,
    &RULE,
    .kinds = 1U << KIND_RATINGS,
    .monotone = true,
    .diminishes_whole = true,
};
