#include "solve/request.h"

#include <math.h>

double items_to_satisfy(const struct objective_spec *objective)
{
    if (objective->kind != KIND_RATINGS)
        return fmax(1, objective->cap);
    return objective->type == OBJECTIVE_BEST_RATING ? 1
                                                    : fmax(1, objective->total_cap / objective->max_value);
}
