#include "solve/algorithm/picks.h"

#include "proto/limits.h"
#include "solve/algorithm/auction.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/sample.h"
#include "solve/algorithm/schedule.h"
#include "solve/survey/valuation.h"

#include <math.h>
#include <string.h>

/* Drops each member in turn, and picks again among all that fit. */
static bool sweep(struct run *run)
{
    struct item_set *set = &run->set;
    for (uint32_t left = set->count; left > 0; left--, set->count++) {
        uint32_t oldest = set->items[0];
        memmove(set->items, set->items + 1, --set->count * sizeof *set->items);
        if (!curator_drop(run->curator, oldest) ||
            !run_pick(run, run_list_candidates(run), &set->items[set->count]))
            return false;
    }
    /* Under an intersection, a swap can make room for more. */
    return run_fill(run);
}

static bool make_sweeps(struct run *run, struct schedule *schedule)
{
    for (schedule->phase = 1; schedule->phase <= schedule->plan.sweeps; schedule->phase++)
        if (!sweep(run))
            return false;
    return true;
}

static bool make_second_start(struct run *run)
{
    if (run->constraint.has_costs)
        return run_restart(run, UNIT_STEP) && run_fill(run);
    return run_restart(run, (struct step_size){PLAN_CLIMB_ROUNDS, !run->monotone}) && continuous_climb(run) &&
           run_adopt_set(run);
}

static void adopt_whole_set(struct run *run, struct item_list whole)
{
    run->set.count = (uint32_t)whole.count - run->constraint.included_count;
    memcpy(run->set.items, whole.items + run->constraint.included_count,
           run->set.count * sizeof *whole.items);
}

/* Sweeps can end in a worse place from either start, so the better of the two sets is kept. */
static bool start_again(struct run *run, struct schedule *schedule)
{
    uint32_t rooms[2][LIMIT_RANK];
    struct item_list sets[2] = {run_whole_set(run, rooms[0])};
    struct valuation changes[2];
    schedule->phase = 0;
    if (!make_second_start(run) || !make_sweeps(run, schedule))
        return false;
    sets[1] = run_whole_set(run, rooms[1]);
    if (!value_chain(run->curator, (struct chain_bins){&run->request->objective, sets, 2, true}, 1, changes))
        return false;
    if (changes[1].people < changes[0].people)
        adopt_whole_set(run, sets[0]);
    return true;
}

/* Picks that cannot see a loss, or are too blunt to, go on adding items that do harm. So the set is valued at
 * sizes that fall by steps of sqrt(2), and is cut back to the best. Unless another is clearly better, that is
 * the largest with at most half of the items, as a random half is never bad (Feige, Mirrokni and Vondrak
 * 2011). */
static bool stop_at_the_peak(struct run *run)
{
    uint32_t room[LIMIT_RANK], included = run->constraint.included_count, count = 0;
    struct item_list whole = run_whole_set(run, room), sets[CHAIN_LONGEST];
    for (int steps = CHAIN_LONGEST - 1; steps >= 0; steps--) {
        size_t size = included + (size_t)((double)(whole.count - included) * exp2(-steps / 2.0));
        if (count == 0 || size > sets[count - 1].count)
            sets[count++] = (struct item_list){room, size};
    }
    struct valuation values[CHAIN_LONGEST];
    if (!value_chain(run->curator, (struct chain_bins){&run->request->objective, sets, count, true}, 1,
                     values))
        return false;
    uint32_t usual = count - 1;
    while (usual > 0 && 2 * (sets[usual].count - included) > run->constraint.open_count + 1)
        usual--;
    uint32_t best = usual;
    for (uint32_t at = 0; at < count; at++) {
        double doubt = sqrt(fabs(values[usual].variance - values[at].variance));
        if (values[at].people > fmax(values[best].people, values[usual].people + 2 * doubt))
            best = at;
    }
    adopt_whole_set(run, sets[best]);
    return true;
}

bool picks_make(struct run *run, struct accounting first_accounting, double people)
{
    struct schedule schedule = {.common_worth = sample_common_worth(&run->request->objective)};
    const struct plan *plan = &schedule.plan;
    /* Noise can hide so many people, and an auction that starts too low sells at random. */
    double bidders = fmax(people, curator_noise(run->curator, PLAN_VALUATION_SHARE));
    if (!plan_picks(run, first_accounting, people, &schedule.plan))
        return false;
    curator_reserve(run->curator, plan->starts_twice || plan->seeks_peak ? PLAN_VALUATION_SHARE : 0);
    curator_limit_rows(run->curator, plan->rows);
    run->adviser = (struct adviser){schedule_advise, &schedule};
    bool ok = run_open(run, plan->accounting, UNIT_STEP, 0) &&
              (run->constraint.has_costs ? auction_fill(run, bidders) : run_fill(run)) &&
              make_sweeps(run, &schedule) && (!plan->starts_twice || start_again(run, &schedule)) &&
              (!plan->seeks_peak || stop_at_the_peak(run));
    run->adviser = (struct adviser){0};
    return ok;
}
