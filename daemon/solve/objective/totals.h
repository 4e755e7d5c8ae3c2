/* Adds up an objective's gains over its voters, on as many threads as are idle. The sums are integers, so
 * they are the same however the work is split. */
#ifndef SOLVE_OBJECTIVE_TOTALS_H
#define SOLVE_OBJECTIVE_TOTALS_H

#include "solve/objective/objective.h"

/* What a run of voters' gains counts for. Several threads may call it at once. */
struct weighing {
    int64_t (*weigh)(const void *context, const struct gains *gains);
    const void *context;
};

/* Writes each of the distinct items' sum to totals[item]. Fails for want of memory, or when stopped. */
MUST_CHECK bool objective_totals(const struct objective *objective, struct item_list items,
                                 struct weighing weighing, int64_t *totals);

#endif
