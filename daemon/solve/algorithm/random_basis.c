/* `random`: the items in a random order, each taken if it fits. It reads no agents. */
#include "solve/algorithm/algorithm.h"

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

const struct method RANDOM_METHOD = {.accounting = no_picks, .run = run_random, .takes_costs = true};
