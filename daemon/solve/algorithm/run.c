#include "solve/algorithm/run.h"

#include "solve/search/capacity.h"
#include "solve/search/fair.h"
#include "solve/search/phases.h"

#include <string.h>

enum algorithm algorithm_for(const struct solve_request *request)
{
    if (request->algorithm != ALGORITHM_AUTO || request->calibration != CALIBRATION_PUBLISHED ||
        request->without_privacy || matroid_has_costs(request->matroid))
        return request->algorithm;
    if (!objective_is_monotone(&request->objective))
        return ALGORITHM_MEASURED_GREEDY;
    return request->matroid->exchanges ? ALGORITHM_CONTINUOUS_GREEDY : ALGORITHM_GREEDY;
}

static bool open_sum(struct run *run, struct sum *sum, const struct objective_spec *spec,
                     struct cohort agents, struct step_size step_size, uint32_t samples)
{
    struct objective_source source = {spec, agents, .team = run->control->team, .stop = &run->control->stop};
    return sum_open(sum, source, &run->constraint, (struct sum_options){step_size, samples, &run->random});
}

static bool search_function(struct run *run, struct set_function *function, enum effort effort)
{
    const struct phases *phases = &run->request->phases;
    return phases->count > 1
               ? phases_search(function, &run->constraint, phases, effort, run->control, &run->set)
               : search_best(function, &run->constraint, effort, run->control, &run->set);
}

bool run_search(struct run *run, const struct objective_spec *spec, struct cohort agents, enum effort effort)
{
    if (spec->capacities) {
        AUTO(capacity_release) struct capacity capacity;
        struct objective_source source = {spec, agents, .stop = &run->control->stop};
        return capacity_open(&capacity, source, &run->constraint, effort) &&
               search_function(run, &capacity.function, effort);
    }
    AUTO(sum_release) struct sum sum;
    if (!open_sum(run, &sum, spec, agents, UNIT_STEP, 0))
        return false;
    if (!run->request->is_fair)
        return search_function(run, &sum.function, effort);
    struct part_total included[MOST_COMBINATIONS + 1];
    const struct division *division = &run->request->division;
    return parts_total(division, (struct objective_source){spec, agents, .stop = &run->control->stop},
                       (struct item_list){run->constraint.included, run->constraint.included_count},
                       included) &&
           fair_search(&sum, &run->constraint, division, included, effort, run->control, &run->set);
}

bool run_open(struct run *run, struct accounting accounting, struct step_size step_size, uint32_t samples)
{
    run->picks_planned = accounting.picks;
    if (run->curator) {
        run->terms = curator_terms(run->curator, accounting);
        /* What is public is done first, so that its time need not be hidden. */
        return objective_prepare(&run->request->objective, run->control->team, &run->control->stop) &&
               curator_open(run->curator, accounting, samples) && run_restart(run, step_size);
    }
    run->step_size = step_size;
    run->set.count = 0;
    return open_sum(run, &run->sum, &run->request->objective, run->public_agents, step_size, samples) &&
           marginals_init(&run->marginals, &run->sum.function);
}

void run_close(struct run *run)
{
    marginals_release(&run->marginals);
    sum_release(&run->sum);
    run->marginals = (struct marginals){0};
    run->sum = (struct sum){0};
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
    struct item_list candidates = {run->candidates, count};
    if (++run->picks_made < run->picks_planned && !run->control->quiet)
        run->control->permille = (unsigned)(UINT64_C(1000) * run->picks_made / run->picks_planned);
    if (!run->curator)
        return marginals_best(&run->marginals, candidates, winner) && marginals_add(&run->marginals, *winner);
    struct pick_request pick = {candidates, .sharpness = terms_sharpness(&run->terms, run->step_size.rounds)};
    if (run->adviser.advise)
        run->adviser.advise(run->adviser.context, run, &pick);
    return curator_pick(run->curator, &pick, winner) && curator_raise(run->curator, *winner);
}

struct item_list run_whole_set(const struct run *run, uint32_t room[LIMIT_RANK])
{
    size_t count = run->constraint.included_count;
    memcpy(room, run->constraint.included, count * sizeof *room);
    for (uint32_t at = 0; at < run->set.count; at++)
        if (run->set.items[at] < run->constraint.items)
            room[count++] = run->set.items[at];
    return (struct item_list){room, count};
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
    random_shuffle(&run->random, run->candidates, count, count);
    constraint_fill(&run->constraint, &run->set, run->candidates, count);
}
