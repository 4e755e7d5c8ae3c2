#include "solve/algorithm/algorithm.h"

/* `random`: the items in a random order, each taken if it fits. It reads no agents. */
static bool run_random(struct run *run, struct accounting accounting)
{
    (void)accounting;
    run_fill_at_random(run);
    return true;
}

static struct accounting no_picks(const struct solve_request *request, uint32_t rank)
{
    (void)request, (void)rank;
    return (struct accounting){0};
}

static const struct method RANDOM_METHOD = {.accounting = no_picks, .run = run_random, .takes_costs = true};

static const struct method *const METHODS[ALGORITHM_COUNT] = {
    [ALGORITHM_AUTO] = &AUTO_METHOD,
    [ALGORITHM_CONTINUOUS_GREEDY] = &CONTINUOUS_GREEDY_METHOD,
    [ALGORITHM_MEASURED_GREEDY] = &MEASURED_GREEDY_METHOD,
    [ALGORITHM_GREEDY] = &GREEDY_METHOD,
    [ALGORITHM_COMPOSITION_GREEDY] = &COMPOSITION_GREEDY_METHOD,
    [ALGORITHM_SUBSAMPLE_GREEDY] = &SUBSAMPLE_GREEDY_METHOD,
    [ALGORITHM_RANDOM] = &RANDOM_METHOD,
};

const struct method *method_for(const struct solve_request *request)
{
    return METHODS[algorithm_for(request)];
}
