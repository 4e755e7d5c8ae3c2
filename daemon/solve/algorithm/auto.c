/* `auto`: greedy or a continuous climb, and then polish sweeps, as the plan says. */
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/pace.h"

static bool follow(struct run *run, struct pace *pace)
{
    const struct plan *plan = &pace->plan;
    if (!run_open(run, plan->wish, plan->stride, 0))
        return false;
    if (!(plan->stride.rounds == 1 ? greedy_fill(run) : continuous_climb(run) && run_adopt_set(run)))
        return false;
    for (pace->phase = 1; pace->phase <= plan->sweeps; pace->phase++) {
        uint32_t changed = 0;
        if (!polish_sweep(run, &changed))
            return false;
    }
    return true;
}

static bool run_auto(struct run *run, struct wish wish)
{
    if (run->request->without_privacy)
        return search_publicly(run);
    AUTO(pace_release) struct pace pace;
    if (!pace_init(&pace, plan_auto(run, wish), run))
        return false;
    run->adviser = (struct adviser){pace_advise, &pace};
    bool ok = follow(run, &pace);
    run->adviser = (struct adviser){0};
    return ok;
}

const struct method AUTO_METHOD = {.wish = plan_first_wish, .run = run_auto};
