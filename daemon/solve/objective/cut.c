/* `cut`: 1 if some but not all of an agent's items are in the set. An unknown item is never in it. */
#include "solve/objective/sparse.h"

/* The entry gains where none of the others is drawn, and loses where all of them are. */
static double slope(const struct sparse_row *row, uint32_t entry)
{
    double none = 1, all = 1;
    uint32_t others = 0;
    for (uint32_t at = 0; at < row->held_count; at++) {
        if (row->held[at].entry == entry)
            continue;
        none *= 1 - row->level[row->held[at].item];
        all *= row->level[row->held[at].item];
        others++;
    }
    return none - (others + 1 == row->size ? all : 0);
}

static int32_t bar(const struct sparse_row *row)
{
    return -gain_of(slope(row, NO_ENTRY));
}

static const struct sparse_rule RULE = {slope, bar};

const struct family CUT_FAMILY = {
    sparse_open,
    sparse_values,
    &RULE,
    .kinds = 1U << KIND_BASKETS | 1U << KIND_EDGES,
    .diminishes_whole = true,
};
