/* `auto` on public data without noise: local search from greedy and from the continuous greedy, then from
 * random kicks to the best set, for a bounded amount of work. */
#include "base/memory.h"
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/plan.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SWEEPS = 20,
    MOST_KICKS = 400,
    LARGEST_KICK = 8,
};

/* In agents x candidates: a second or so. */
static const double WORK = 1.5e9;
static const double QUICK_WORK = 1e8;

struct search {
    struct run *run;
    double affordable_picks;
    struct item_set best;
    int64_t best_value;
};

static bool can_afford(const struct search *search, double picks)
{
    return search->run->picks_made + picks <= search->affordable_picks;
}

static bool measure(struct run *run, int64_t *value)
{
    struct item_set set = run->set;
    if (!run_restart(run, UNIT_STEP))
        return false;
    run->set = set;
    *value = 0;
    for (uint32_t at = 0; at < set.count; at++) {
        int64_t gain = 0;
        if (!curator_public_gain(run->curator, set.items[at], &gain) ||
            !curator_raise(run->curator, set.items[at]))
            return false;
        *value += gain;
    }
    return true;
}

static void copy_set(struct item_set *into, struct item_set from)
{
    memcpy(into->items, from.items, from.count * sizeof *from.items);
    into->count = from.count;
}

/* Polishes the run's set, always for one sweep, and keeps it if it is no worse than the best. */
static bool settle(struct search *search)
{
    struct run *run = search->run;
    uint32_t changed = 0, sweeps = 0;
    do {
        if (!polish_sweep(run, &changed))
            return false;
    } while (changed > 0 && ++sweeps < MOST_SWEEPS && can_afford(search, run->set.count));
    int64_t value = 0;
    if (!measure(run, &value))
        return false;
    if (value >= search->best_value) {
        search->best_value = value;
        copy_set(&search->best, run->set);
    }
    return true;
}

/* Puts a few random items in place of random members of the best set, last in the order of polishing. */
static bool kick(struct search *search)
{
    struct run *run = search->run;
    copy_set(&run->set, search->best);
    run_shuffle(run, run->set.items, run->set.count, run->set.count);
    run->set.count -=
        1 + random_below(&run->random, run->set.count < LARGEST_KICK ? run->set.count : LARGEST_KICK);
    return RANDOM_METHOD.run(run, (struct accounting){0}) && run_adopt_set(run) && greedy_fill(run);
}

bool search_publicly(struct run *run)
{
    const struct solve_request *request = run->request;
    uint32_t rank = run->constraint.rank;
    double pick_work = (run->public_rows + 100.0) * run->constraint.open_count *
                       fmax(1, request->objective.dimensions / 4.0);
    AUTO_FREE uint32_t *best = NEW_ARRAY(uint32_t, rank);
    struct search search = {
        run, fmax((request->quick ? QUICK_WORK : WORK) / pick_work, 4.0 * rank), {best, 0}, INT64_MIN};
    struct accounting accounting = {.picks =
                                        (uint32_t)fmin(search.affordable_picks, 3.0 * MOST_KICKS * rank)};
    if (!best || !run_open(run, accounting, UNIT_STEP, 0) || !greedy_fill(run) || !settle(&search))
        return false;

    if (plan_climb_guarantees_more(run)) {
        struct step_size step_size = {continuous_rounds(request), !run->monotone};
        if (!run_restart(run, step_size) || !continuous_climb(run) || !run_adopt_set(run) || !settle(&search))
            return false;
    }
    for (uint32_t kicks = 0; kicks < MOST_KICKS && search.best.count > 0 && can_afford(&search, 3.0 * rank);
         kicks++)
        if (!kick(&search) || !settle(&search))
            return false;
    copy_set(&run->set, search.best);
    return true;
}
