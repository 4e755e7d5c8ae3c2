/* `auto`: a search where there is no noise, noisy counts where they are safe, and otherwise private picks. */
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/counting.h"
#include "solve/algorithm/most_votes.h"
#include "solve/algorithm/picks.h"
#include "solve/algorithm/plan.h"

static bool search_public(struct run *run)
{
    enum effort effort = run->request->effort;
    struct step_size step_size = {continuous_rounds(run->request), !run->monotone};
    bool may_climb =
        !run->request->objective.capacities && run->request->phases.count <= 1 && !run->request->is_fair;
    if (effort == EFFORT_THOROUGH && may_climb && continuous_guarantees_more(run) &&
        !(run_open(run, (struct accounting){0}, step_size, 0) && continuous_climb(run)))
        return false;
    run_close(run);
    return run_search(run, &run->request->objective, run->public_agents, effort);
}

/* The greedy's order is a good one to build in, and swaps would lose it. */
static bool pick(struct run *run, struct accounting accounting, double people)
{
    return run->request->phases.count > 1 ? GREEDY_METHOD.run(run, accounting)
                                          : picks_make(run, accounting, people);
}

static bool run_auto(struct run *run, struct accounting accounting)
{
    if (run->request->is_fair && run->curator)
        return run->request->objective.kind == KIND_POINTS ? counting_search_fairly(run) : fair_votes(run);
    if (!run->request->is_fair && run->request->objective.type == OBJECTIVE_FUNDING &&
        run->constraint.has_costs)
        return most_votes_first(run);
    if (!run->curator)
        return search_public(run);
    if (accounting.scheme == SCHEME_COMPOSITION && !counting_is_needed(run->request))
        return picks_make(run, accounting, 0);
    if (!counting_may_serve(run->request))
        return pick(run, accounting, curator_size(run->curator));
    struct counting counting = {0};
    return counting_try(run, &counting) && (counting.has_answered || pick(run, accounting, counting.people));
}

const struct method AUTO_METHOD = {.accounting = plan_first_accounting, .run = run_auto, .takes_costs = true};
