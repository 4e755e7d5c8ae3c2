#include "solve/algorithm/schedule.h"

#include <math.h>

/* Later phases have the last word, so each gets this much more of a wallet than the one before. */
static const double PHASE_GROWTH = 1.5;
/* At this signal, sharpness is not worth the risk that the wallets of people far from the sites run dry. */
static const double AMPLE_SIGNAL = 500;
/* A bolder vote would count heads, and not gains. */
static const double MOST_BOLDNESS = 2.5;

static double phase_share(const struct schedule *schedule)
{
    return pow(PHASE_GROWTH, schedule->phase) * (PHASE_GROWTH - 1) /
           (pow(PHASE_GROWTH, schedule->plan.sweeps + 1) - 1) / (schedule->plan.starts_twice ? 2 : 1);
}

/* Later gains are smaller, so a weak signal makes it worth emptying some wallets early. But where a sweep
 * follows, no agent may overspend: one that could not defend its item would see it swapped for a worse one.
 */
static double boldness(const struct schedule *schedule, double held)
{
    return schedule->plan.sweeps
               ? 1
               : fmax(1, fmin(pow((held + 1) / schedule->plan.signal, 0.25), MOST_BOLDNESS));
}

/* Under `coverage` each hit gains 1/cap, and gains do not shrink. A wallet need last only for the hits that
 * an agent can have, and with a weak signal for fewer. */
static double hits_to_afford(const struct schedule *schedule, const struct run *run)
{
    double possible = fmin(run->request->objective.cap, run->constraint.rank);
    return schedule->plan.sweeps ? possible : fmin(possible, 1 + sqrt(schedule->plan.signal));
}

void schedule_advise(void *context, const struct run *run, struct pick_request *pick)
{
    const struct schedule *schedule = context;
    const struct objective_spec *spec = &run->request->objective;
    if (!run->terms.has_wallets)
        return;
    pick->sharpness *= phase_share(schedule);
    if (plan_is_all_or_nothing(spec) || run->step_size.rounds > 1)
        return;
    if (spec->type == OBJECTIVE_COVERAGE) {
        pick->sharpness *= spec->cap / hits_to_afford(schedule, run);
        return;
    }
    /* Under a large scale any first site gives everyone most of their value, and the rest is what matters. */
    double held = run->constraint.included_count + run->set.count;
    double rest = fmax(1 - schedule->common_worth, fmin(1, schedule->plan.signal / AMPLE_SIGNAL));
    pick->sharpness *= boldness(schedule, held) * (held > 0 ? 1 / rest : rest);
}
