/* `greedy` (Gupta, Ligett, McSherry, Roth and Talwar 2010), and `composition-greedy` (Mitrovic, Bun, Krause
 * and Karbasi 2017), which makes the same picks and pays for each of them. */
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/sample.h"

static bool run_greedy(struct run *run, struct accounting accounting)
{
    return sample_thin(run, false, &accounting) && run_open(run, accounting, UNIT_STEP, 0) && run_fill(run);
}

static struct accounting greedy_accounting(const struct solve_request *request, uint32_t rank)
{
    bool published = request->calibration == CALIBRATION_PUBLISHED;
    return (struct accounting){published ? SCHEME_ALGORITHM_1 : SCHEME_WALLETS, .picks = rank, .kept = 1};
}

static struct accounting composition_accounting(const struct solve_request *request, uint32_t rank)
{
    (void)request;
    return (struct accounting){SCHEME_COMPOSITION, .picks = rank, .kept = 1};
}

const struct method GREEDY_METHOD = {greedy_accounting, run_greedy, .needs_monotone = true};
const struct method COMPOSITION_GREEDY_METHOD = {composition_accounting, run_greedy, .needs_monotone = true};
