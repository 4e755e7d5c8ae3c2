/* `auto`: greedy or a continuous climb, and then polish sweeps, as the plan says. */
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/schedule.h"

static bool follow(struct run *run, struct schedule *schedule)
{
    const struct plan *plan = &schedule->plan;
    if (!run_open(run, plan->accounting, plan->step_size, 0))
        return false;
    if (!(plan->step_size.rounds == 1 ? greedy_fill(run) : continuous_climb(run) && run_adopt_set(run)))
        return false;
    for (schedule->phase = 1; schedule->phase <= plan->sweeps; schedule->phase++) {
        uint32_t changed = 0;
        if (!polish_sweep(run, &changed))
            return false;
    }
    return true;
}

static bool run_auto(struct run *run, struct accounting accounting)
{
    if (run->request->without_privacy)
        return search_publicly(run);
    AUTO(schedule_release) struct schedule schedule;
    if (!schedule_init(&schedule, plan_auto(run, accounting), run))
        return false;
    run->adviser = (struct adviser){schedule_advise, &schedule};
    bool ok = follow(run, &schedule);
    run->adviser = (struct adviser){0};
    return ok;
}

const struct method AUTO_METHOD = {.accounting = plan_first_accounting, .run = run_auto};
