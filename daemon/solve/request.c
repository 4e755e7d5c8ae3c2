#include "solve/request.h"

#include <math.h>

const char *const OBJECTIVE_NAMES[OBJECTIVE_COUNT] = {"facility",     "radius", "best-rating", "coverage",
                                                      "proportional", "cut",    "table",       "total"};
const char *const METRIC_NAMES[METRIC_COUNT] = {"haversine", "l1", "l2", "cosine"};
const char *const ALGORITHM_NAMES[ALGORITHM_COUNT] = {"auto",   "continuous-greedy",  "measured-greedy",
                                                      "greedy", "composition-greedy", "subsample-greedy",
                                                      "random"};
const char *const CALIBRATION_NAMES[CALIBRATION_COUNT] = {"tight", "published"};
const char *const NEIGHBOURS_NAMES[NEIGHBOURS_COUNT] = {"add-remove", "replace"};

double items_to_satisfy(const struct objective_spec *objective)
{
    if (objective->kind != KIND_RATINGS)
        return fmax(1, objective->cap);
    return objective->type == OBJECTIVE_BEST_RATING ? 1
                                                    : fmax(1, objective->total_cap / objective->max_value);
}
