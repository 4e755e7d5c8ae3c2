/* `subsample-greedy` (Mitrovic, Bun, Krause and Karbasi 2017): each pick is among a random n/r items and a
 * dummy. */
#include "solve/algorithm/algorithm.h"

#include "base/memory.h"

static bool run_subsample(struct run *run, struct accounting accounting)
{
    struct constraint *constraint = &run->constraint;
    size_t drawn = (constraint->open_count + constraint->rank - 1) / constraint->rank;
    /* Padding to a multiple of the rank gives each item a chance of exactly 1/r in each draw. */
    size_t padded = drawn * constraint->rank;
    AUTO_FREE uint32_t *places = NEW_ARRAY(uint32_t, padded);
    if (!places || !run_open(run, accounting, UNIT_STEP, 0))
        return false;
    for (uint32_t place = 0; place < padded; place++)
        places[place] = place;
    for (; run->set.count < constraint->rank; run->set.count++) {
        random_shuffle(&run->random, places, padded, drawn);
        size_t count = 0;
        for (size_t at = 0; at < drawn; at++)
            if (places[at] < constraint->open_count)
                run->candidates[count++] = constraint->open[places[at]];
        count = constraint_keep_outside(constraint, run->set, run->candidates, count);
        run->candidates[count++] = run_spare_dummy(run);
        if (!run_pick(run, count, &run->set.items[run->set.count]))
            return false;
    }
    return true;
}

static struct accounting subsample_accounting(const struct solve_request *request, uint32_t rank)
{
    return (struct accounting){SCHEME_COMPOSITION, !objective_is_monotone(&request->objective), rank, 1};
}

const struct method SUBSAMPLE_GREEDY_METHOD = {subsample_accounting, run_subsample, .needs_uniform = true};
