#include "solve/request.h"

#include <math.h>

double items_to_satisfy(const struct objective_spec *objective)
{
    if (objective->kind != KIND_RATINGS)
        return fmax(1, objective->cap);
    return objective->type == OBJECTIVE_BEST_RATING ? 1
                                                    : fmax(1, objective->total_cap / objective->max_value);
}

bool objective_is_additive(const struct objective_spec *objective, uint32_t rank)
{
    bool is_capped_sum = objective->type == OBJECTIVE_COVERAGE || objective->type == OBJECTIVE_TOTAL;
    return rank == 1 || objective->type == OBJECTIVE_FUNDING ||
           (is_capped_sum && items_to_satisfy(objective) >= rank);
}
