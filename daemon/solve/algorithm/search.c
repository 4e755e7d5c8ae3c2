/* `auto` on public or synthetic agents, without noise: local search from each start that has a guarantee, and
 * then from random kicks to the best set, for a bounded amount of work. */
#include "solve/algorithm/search.h"

#include "base/memory.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/lazy.h"
#include "solve/algorithm/polish.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SWEEPS = 20,
    /* Each pick of a rough sweep is among about so many sites for each place in the answer. */
    ROUGH_SWEEPS = 3,
    ROUGH_SITES = 200,
    MOST_KICKS = 400,
    MOST_KICKS_WITH_COSTS = 6000,
    LARGEST_KICK = 8,
    /* A kick under a knapsack needs no sweep, so it takes about as long as this many picks. */
    PICKS_IN_A_REFILL = 3,
    /* However few the items, a pick costs as much as with so many. Rows of items name few, so no more either.
     */
    LEAST_ITEMS = 100,
};

/* In agents x candidates, for an effort of 1. */
static const double QUICK_WORK = 1e8;
/* A quick search makes no sweep that would take more than this. */
static const double MOST_QUICK_SWEEP = 1e11;
/* Then most of its picks are among this many random items for each place, and the last tenth among all. */
static const double HASTY_ITEMS = 40;
/* The sample greedy of Amanatidis et al. (2020) leaves each item out with this chance: 2 - sqrt(2). */
static const double SAMPLE_LEFT_OUT = 0.5858;

static const struct ranking BY_GAIN = {.by_cost = false}, BY_DENSITY = {.by_cost = true};

struct search {
    struct run *run;
    double affordable_picks;
    bool sweeps;
    struct item_set best;
    int64_t best_value;
};

static bool can_afford(const struct search *search, double picks)
{
    return search->run->picks_made + picks <= search->affordable_picks;
}

static void copy_set(struct item_set *into, struct item_set from)
{
    memcpy(into->items, from.items, from.count * sizeof *from.items);
    into->count = from.count;
}

static bool keep_if_best(struct search *search)
{
    struct run *run = search->run;
    struct item_set set = run->set;
    if (!run_restart(run, UNIT_STEP))
        return false;
    run->set = set;
    int64_t value = 0;
    for (uint32_t at = 0; at < set.count; at++) {
        int64_t gain = 0;
        if (!curator_public_gain(run->curator, set.items[at], &gain) ||
            !curator_raise(run->curator, set.items[at]))
            return false;
        value += gain;
    }
    if (value >= search->best_value) {
        search->best_value = value;
        copy_set(&search->best, set);
    }
    return true;
}

/* Polishes the run's set, for one sweep even if that cannot be afforded. */
static bool settle(struct search *search)
{
    struct run *run = search->run;
    for (uint32_t changed = search->sweeps, sweeps = 0; changed > 0;) {
        if (!polish_sweep(run, 1, &changed))
            return false;
        if (++sweeps == MOST_SWEEPS || !can_afford(search, run->set.count))
            break;
    }
    return keep_if_best(search);
}

/* Among very many sites the first sweeps only move each member to the right area, which any site there shows.
 */
static bool sweep_roughly(struct search *search)
{
    struct run *run = search->run;
    uint32_t spacing = run->constraint.open_count / (ROUGH_SITES * run->constraint.rank);
    bool applies = search->sweeps && spacing > 1 && run->request->matroid->uniform &&
                   run->request->objective.kind == KIND_POINTS &&
                   !can_afford(search, 4.0 * run->constraint.rank);
    for (int sweep = 0; applies && sweep < ROUGH_SWEEPS; sweep++)
        if (!polish_sweep(run, spacing, &(uint32_t){0}))
            return false;
    return true;
}

static bool start_with_greedy(struct search *search)
{
    struct run *run = search->run;
    uint32_t rank = run->constraint.rank;
    struct ranking hasty = {.left_out = 1 - HASTY_ITEMS * rank / run->constraint.open_count,
                            .places_left = rank / 10 + 1};
    bool is_hasty = !search->sweeps && run->request->matroid->uniform && hasty.left_out > 0;
    return (!is_hasty || lazy_fill(run, hasty)) && lazy_fill(run, BY_GAIN) && sweep_roughly(search) &&
           settle(search);
}

/* Whatever the ranking passed over may still fit at the end. */
static bool fill_from_empty(struct run *run, struct ranking ranking)
{
    return run_restart(run, UNIT_STEP) && lazy_fill(run, ranking) && lazy_fill(run, BY_GAIN);
}

/* By gain, the first pick is the best single item, so one dear item is never lost to many cheap ones. Beside
 * other constraints, one of the thresholds has a guarantee (Badanidiyuru and Vondrak 2014). */
static bool start_with_costs(struct search *search)
{
    struct run *run = search->run;
    double rank = run->constraint.rank, by_gain = (double)search->best_value;
    if (!fill_from_empty(run, BY_DENSITY) || !settle(search))
        return false;
    struct ranking sampled = {.by_cost = true, .left_out = SAMPLE_LEFT_OUT};
    if (!run->monotone && !(fill_from_empty(run, sampled) && settle(search)))
        return false;
    int halvings = run->request->matroid->member_count ? 2 + 2 * ilogb(2 * rank) : 0;
    for (int halved = 0; halved < halvings; halved++)
        if (!fill_from_empty(run, (struct ranking){.least_density = ldexp(rank * by_gain, -halved)}) ||
            !keep_if_best(search))
            return false;
    return true;
}

static bool start_with_climb(struct search *search)
{
    struct run *run = search->run;
    struct step_size step_size = {continuous_rounds(run->request), !run->monotone};
    return run_restart(run, step_size) && continuous_climb(run) && run_adopt_set(run) && settle(search);
}

/* Leaves the best set, in a random order and without a few of its members, as the run's. */
static void loosen_best(struct search *search)
{
    struct run *run = search->run;
    copy_set(&run->set, search->best);
    run_shuffle(run, run->set.items, run->set.count, run->set.count);
    run->set.count -=
        1 + random_below(&run->random, run->set.count < LARGEST_KICK ? run->set.count : LARGEST_KICK);
}

/* Puts random items in the empty places, where they are last in the order of polishing. */
static bool kick(struct search *search)
{
    struct run *run = search->run;
    loosen_best(search);
    run_fill_at_random(run);
    return run_adopt_set(run) && settle(search);
}

/* Forces a random item in, at the expense of the members that no longer fit, and spends what is left. */
static bool kick_with_costs(struct search *search)
{
    struct run *run = search->run;
    loosen_best(search);
    size_t kept = run->set.count;
    uint32_t forced = run->constraint.open[random_below(&run->random, run->constraint.open_count)];
    size_t count = constraint_keep_outside(&run->constraint, run->set, &forced, 1);
    run->candidates[0] = forced;
    for (size_t at = 0; at < kept; at++)
        if (run->set.items[at] < run->constraint.items)
            run->candidates[count++] = run->set.items[at];
    run->set.count = 0;
    constraint_fill(&run->constraint, &run->set, run->candidates, count);
    uint32_t picks = run->picks_made + PICKS_IN_A_REFILL;
    bool ok = run_adopt_set(run) && lazy_fill(run, random_below(&run->random, 4) ? BY_DENSITY : BY_GAIN);
    run->picks_made = picks;
    return ok && keep_if_best(search);
}

static double work_of_a_pick(const struct run *run, uint32_t rows)
{
    const struct objective_spec *spec = &run->request->objective;
    double items = run->constraint.open_count;
    if (spec->kind == KIND_POINTS)
        return (rows + 100.0) * fmax(items, LEAST_ITEMS) * fmax(1, spec->dimensions / 4.0);
    return (rows + items) * LEAST_ITEMS;
}

/* A small ground set has few kicks to try. */
static uint32_t most_kicks(const struct constraint *constraint, bool quick)
{
    double items = constraint->open_count, most = constraint->has_costs ? MOST_KICKS_WITH_COSTS : MOST_KICKS;
    return (uint32_t)fmin(most, quick ? items : 6 * items * items);
}

bool search_without_noise(struct run *run, uint32_t rows, double effort)
{
    bool quick = effort < SEARCH_THOROUGH;
    /* Under quotas, one swap at a time often cannot get the sites out of the wrong areas. */
    if (run->request->objective.kind == KIND_POINTS && !run->request->matroid->uniform)
        effort = fmax(effort, SEARCH_LONGER);
    uint32_t rank = run->constraint.rank;
    uint32_t kicks = most_kicks(&run->constraint, quick);
    bool has_costs = run->constraint.has_costs;
    double pick_work = work_of_a_pick(run, rows), picks = effort * QUICK_WORK / pick_work;
    AUTO_FREE uint32_t *best = NEW_ARRAY(uint32_t, rank);
    struct search search = {
        run, fmax(picks, 4.0 * rank), !quick || rank * pick_work <= MOST_QUICK_SWEEP, {best, 0}, INT64_MIN};
    struct accounting accounting = {.picks =
                                        (uint32_t)fmin(search.affordable_picks, (4.0 + 3.0 * kicks) * rank)};
    if (!best || !run_open(run, accounting, UNIT_STEP, 0) || !start_with_greedy(&search))
        return false;
    if (has_costs && !start_with_costs(&search))
        return false;
    /* In a quick search the climb would take most of the time, so it has to be affordable. */
    bool climbs = continuous_guarantees_more(run) && (!quick || can_afford(&search, 8.0 * rank));
    if (climbs && !start_with_climb(&search))
        return false;
    if (has_costs)
        search.affordable_picks = run->picks_made + picks;
    for (; kicks > 0 && search.sweeps && search.best.count > 0 &&
           can_afford(&search, has_costs ? PICKS_IN_A_REFILL : 3.0 * rank);
         kicks--)
        if (!(has_costs ? kick_with_costs : kick)(&search))
            return false;
    copy_set(&run->set, search.best);
    return true;
}
