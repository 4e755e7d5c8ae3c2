#include "solve/algorithm/run.h"

#include "proto/limits.h"

enum algorithm algorithm_for(const struct solve_request *request)
{
    if (request->algorithm != ALGORITHM_AUTO || request->calibration != CALIBRATION_PUBLISHED ||
        request->without_privacy || matroid_has_costs(request->matroid))
        return request->algorithm;
    if (!objective_is_monotone(&request->objective))
        return ALGORITHM_MEASURED_GREEDY;
    return request->matroid->member_count ? ALGORITHM_GREEDY : ALGORITHM_CONTINUOUS_GREEDY;
}

bool run_open(struct run *run, struct accounting accounting, struct step_size step_size, uint32_t samples)
{
    run->terms = curator_terms(run->curator, accounting);
    run->picks_planned = accounting.picks;
    return curator_open(run->curator, accounting, samples) && run_restart(run, step_size);
}

static bool fix_all(struct run *run, const uint32_t *items, uint32_t count)
{
    for (uint32_t at = 0; at < count; at++)
        if (!curator_fix(run->curator, items[at]))
            return false;
    return true;
}

bool run_restart(struct run *run, struct step_size step_size)
{
    run->step_size = step_size;
    run->set.count = 0;
    return curator_restart(run->curator, step_size) &&
           fix_all(run, run->constraint.included, run->constraint.included_count);
}

bool run_adopt_set(struct run *run)
{
    uint32_t count = run->set.count;
    if (!run_restart(run, UNIT_STEP))
        return false;
    run->set.count = count;
    return fix_all(run, run->set.items, count);
}

bool run_pick(struct run *run, size_t count, uint32_t *winner)
{
    struct pick_request pick = {{run->candidates, count},
                                .sharpness = terms_sharpness(&run->terms, run->step_size.rounds)};
    if (run->adviser.advise)
        run->adviser.advise(run->adviser.context, run, &pick);
    return curator_pick(run->curator, &pick, winner) && run_raise(run, *winner);
}

bool run_raise(struct run *run, uint32_t item)
{
    if (++run->picks_made < run->picks_planned && !run->control->quiet)
        run->control->permille = (unsigned)(UINT64_C(1000) * run->picks_made / run->picks_planned);
    return curator_raise(run->curator, item);
}

uint32_t run_spare_dummy(struct run *run)
{
    uint32_t dummies[LIMIT_RANK + 1];
    for (uint32_t at = 0; at <= run->set.count; at++)
        dummies[at] = run->constraint.items + at;
    constraint_keep_outside(&run->constraint, run->set, dummies, (size_t)run->set.count + 1);
    return dummies[0];
}

size_t run_list_candidates(struct run *run)
{
    size_t count = constraint_candidates(&run->constraint, run->set, 0, run->candidates);
    if (!run->monotone && run->set.count < run->constraint.rank)
        run->candidates[count++] = run_spare_dummy(run);
    return count;
}

void run_shuffle(struct run *run, uint32_t *items, size_t count, size_t wanted)
{
    for (size_t at = 0; at < wanted && at + 1 < count; at++) {
        size_t other = at + random_below(&run->random, (uint32_t)(count - at));
        uint32_t item = items[other];
        items[other] = items[at];
        items[at] = item;
    }
}

bool run_fill(struct run *run)
{
    for (size_t count; (count = run_list_candidates(run)) > 0; run->set.count++)
        if (!run_pick(run, count, &run->set.items[run->set.count]))
            return false;
    return true;
}

void run_fill_at_random(struct run *run)
{
    size_t count = constraint_candidates(&run->constraint, run->set, 0, run->candidates);
    run_shuffle(run, run->candidates, count, count);
    constraint_fill(&run->constraint, &run->set, run->candidates, count);
}
