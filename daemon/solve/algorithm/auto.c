#include "solve/algorithm/algorithm.h"

static bool run_auto(struct run *run, struct wish wish)
{
    if (run->request->without_privacy)
        return search_publicly(run);
    return run_open(run, wish, WHOLE_STRIDE, 0) && greedy_fill(run);
}

static struct wish auto_wish(const struct solve_request *request, uint32_t rank)
{
    bool monotone = objective_is_monotone(&request->objective);
    return (struct wish){monotone ? SCHEME_WALLETS : SCHEME_RANGE, !monotone, rank, 1};
}

const struct method AUTO_METHOD = {.wish = auto_wish, .run = run_auto};
