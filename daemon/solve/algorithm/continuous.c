/* `continuous-greedy` and `measured-greedy`: Algorithms 1 and 2 of Chaturvedi, Nguyen and Zakynthinou (2020).
 * They differ in their step size, and in that the second has r dummies, with which it can decline an item. */
#include "solve/algorithm/continuous.h"

#include "base/memory.h"
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/rounding.h"
#include "solve/algorithm/sample.h"

#include <math.h>
#include <string.h>

/* The paper's gamma: the chance that its bound on the value fails. It sets only the published number of
 * samples. */
static const double FAILURE_CHANCE = 0.1;

uint32_t continuous_rounds(const struct solve_request *request)
{
    /* The allowance lets 1/3 mean three rounds, whichever way it was rounded to a double. */
    return (uint32_t)ceil(1 / (request->eta > 0 ? request->eta : DEFAULT_ETA) - 1e-9);
}

double continuous_samples(const struct solve_request *request, uint32_t rank)
{
    if (request->samples != SAMPLES_PUBLISHED)
        return request->samples;
    double rounds = continuous_rounds(request), items = request->objective.items;
    if (algorithm_for(request) == ALGORITHM_MEASURED_GREEDY)
        return ceil(48 * pow(rank, 3) * pow(rounds, 7) * log((items + rank) / FAILURE_CHANCE));
    return ceil(6 * pow(rank, 2) * pow(rounds, 4) * log(fmax(items, 1) / FAILURE_CHANCE));
}

bool continuous_guarantees_more(const struct run *run)
{
    const struct matroid *matroid = run->request->matroid;
    return matroid->exchanges && !(run->monotone && matroid->uniform);
}

static bool pick_basis(struct run *run, uint32_t *items)
{
    uint32_t dummies = run->step_size.measured ? run->constraint.rank : 0;
    for (struct item_set basis = {items, 0}; basis.count < run->constraint.rank; basis.count++)
        if (!run_pick(run, constraint_candidates(&run->constraint, basis, dummies, run->candidates),
                      &items[basis.count]))
            return false;
    return true;
}

/* Rounding gives an item the chance x of its share of the bases. The measured step ends at a lower level
 * y, so the item stays with probability y / x. */
static void thin_out(struct run *run, const uint32_t *times_picked)
{
    for (uint32_t at = 0; at < run->set.count; at++) {
        uint32_t item = run->set.items[at];
        if (item >= run->constraint.items || times_picked[item] == 1)
            continue;
        double rounds = run->step_size.rounds;
        double staying = (1 - pow(1 - 1 / rounds, times_picked[item])) * rounds / times_picked[item];
        if (random_below(&run->random, UINT32_MAX) >= staying * UINT32_MAX)
            run->set.items[at] = run_spare_dummy(run);
    }
}

bool continuous_climb(struct run *run)
{
    size_t rank = run->constraint.rank, rounds = run->step_size.rounds;
    AUTO_FREE uint32_t *bases = NEW_ARRAY(uint32_t, rounds * rank);
    AUTO_FREE uint32_t *times_picked = NEW_ARRAY(uint32_t, run_most_candidates(run));
    if (!bases || !times_picked)
        return false;
    for (size_t round = 0; round < rounds; round++)
        if (!pick_basis(run, bases + round * rank))
            return false;
    for (size_t at = 0; at < rounds * rank; at++)
        times_picked[bases[at]]++;
    for (uint32_t merged = 1; merged < rounds; merged++) {
        if (run->control->stop)
            return false;
        merge_bases(&run->constraint, &run->random, bases, bases + merged * rank, merged);
    }
    memcpy(run->set.items, bases, rank * sizeof *bases);
    run->set.count = run->constraint.rank;
    if (run->step_size.measured)
        thin_out(run, times_picked);
    return true;
}

static bool run_continuous(struct run *run, struct accounting accounting)
{
    const struct solve_request *request = run->request;
    struct step_size step_size = {continuous_rounds(request),
                                  algorithm_for(request) == ALGORITHM_MEASURED_GREEDY};
    uint32_t samples = (uint32_t)continuous_samples(request, run->constraint.rank);
    return sample_thin(run, true, &accounting) && run_open(run, accounting, step_size, samples) &&
           continuous_climb(run);
}

static struct accounting continuous_accounting(const struct solve_request *request, uint32_t rank)
{
    return GREEDY_METHOD.accounting(request, rank * continuous_rounds(request));
}

static double sharpness_under(struct accounting accounting, const struct solve_request *request)
{
    struct terms terms = calibrate(accounting, request->privacy, request->neighbours);
    return terms_sharpness(&terms, continuous_rounds(request));
}

static struct accounting measured_accounting(const struct solve_request *request, uint32_t rank)
{
    struct accounting published = {SCHEME_ALGORITHM_2, true, rank * continuous_rounds(request), 1};
    if (request->calibration == CALIBRATION_PUBLISHED)
        return published;
    if (objective_is_monotone(&request->objective))
        return continuous_accounting(request, rank);
    struct accounting ranged = {SCHEME_RANGE, true, published.picks, 1};
    return sharpness_under(published, request) > sharpness_under(ranged, request) ? published : ranged;
}

const struct method CONTINUOUS_GREEDY_METHOD = {continuous_accounting, run_continuous, .needs_monotone = true,
                                                .rounds = true};
const struct method MEASURED_GREEDY_METHOD = {measured_accounting, run_continuous, .rounds = true};
