#include "solve/algorithm/algorithm.h"

static const struct method *const METHODS[ALGORITHM_COUNT] = {
    [ALGORITHM_AUTO] = &AUTO_METHOD,
    [ALGORITHM_CONTINUOUS_GREEDY] = &CONTINUOUS_GREEDY_METHOD,
    [ALGORITHM_MEASURED_GREEDY] = &MEASURED_GREEDY_METHOD,
    [ALGORITHM_GREEDY] = &GREEDY_METHOD,
    [ALGORITHM_COMPOSITION_GREEDY] = &COMPOSITION_GREEDY_METHOD,
    [ALGORITHM_SUBSAMPLE_GREEDY] = &SUBSAMPLE_GREEDY_METHOD,
    [ALGORITHM_RANDOM] = &RANDOM_METHOD,
};

enum algorithm algorithm_for(const struct solve_request *request)
{
    if (request->algorithm != ALGORITHM_AUTO || request->calibration != CALIBRATION_PUBLISHED ||
        request->without_privacy)
        return request->algorithm;
    if (!objective_is_monotone(&request->objective))
        return ALGORITHM_MEASURED_GREEDY;
    return request->matroid->member_count ? ALGORITHM_GREEDY : ALGORITHM_CONTINUOUS_GREEDY;
}

const struct method *method_of(enum algorithm algorithm)
{
    return METHODS[algorithm];
}
