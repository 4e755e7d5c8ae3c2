/* One decoded row of an agents file. Its bytes last only until the sink returns. */
#ifndef BASE_ROW_H
#define BASE_ROW_H

#include "base/buffer.h"
#include "base/fault.h"

#include <stdint.h>

struct agent_row {
    struct span agent; /* empty where there is no agent column */

    /* Ids are trimmed, normalised, valid UTF-8, never empty and distinct within the row.
     * Baskets, ratings: any number. Edges: two, or one for a loop. Tables: up to 10. */
    const struct span *items;
    size_t item_count;

    /* All finite. Points: the coordinates, of as many places in each row of a file.
     * Ratings: one for each item. Tables: 2^item_count. */
    const double *numbers;
    size_t number_count;

    /* The people that the row stands for; 0 where there is no count column, which means one. */
    uint32_t count;
    bool has_weight;
    double weight; /* finite and not negative, before max_weight is applied */
    bool has_groups;
    uint8_t combination; /* of its groups */
};

struct row_sink {
    bool (*accept)(void *context, const struct agent_row *row, struct fault *fault);
    void *context;
};

#endif
