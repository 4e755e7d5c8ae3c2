/* Sweeps from each start that has a guarantee, and then from random kicks to the best set. */
#include "solve/search/search.h"

#include "base/memory.h"
#include "solve/privacy/random.h"
#include "solve/search/shortlist.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_SWEEPS = 3,
    MOST_SWEEPS = 20,
    LARGEST_KICK = 8,
    MOST_KICKS = 400,
    MOST_REFILLS = 6000,
    /* A kick under a knapsack needs no sweep, and takes about as long as a sweep of so many items. */
    PICKS_IN_A_REFILL = 3,
    /* Where there is no time to look at every item, a rough pick is among so many for each place in the set.
     */
    ROUGH_ITEMS = 200,
    ROUGH_ITEMS_WITHOUT_SWEEPS = 40,
};

/* In nanoseconds. */
static const double TIME_FOR[] = {[EFFORT_QUICK] = 5e6, [EFFORT_PAID] = 40e6, [EFFORT_THOROUGH] = 200e6};
static const double LONGEST_SWEEP = 0.5e9;

/* The sample greedy of Amanatidis et al. (2020) keeps each item with this chance: sqrt(2) - 1. */
static const double SAMPLE_KEPT = 0.4142;

static const struct ranking BY_GAIN = {.by_cost = false}, BY_DENSITY = {.by_cost = true};

struct search {
    struct marginals marginals;
    struct constraint *constraint;
    struct solve_control *control;
    struct random random;
    struct item_set set, best;
    int64_t best_value;
    uint32_t *candidates;

    double picks, affordable_picks;
    uint32_t kicks;
    bool sweeps;
    double rough_share; /* of the items, or 1 or more where there is time for all */
};

static void search_release(struct search *search)
{
    marginals_release(&search->marginals);
    free(search->set.items);
    free(search->best.items);
    free(search->candidates);
}

/* All that decides how hard to search. */
static void plan_effort(struct search *search, enum effort effort)
{
    const struct constraint *constraint = search->constraint;
    double pick_time = search->marginals.function->pick_time, rank = constraint->rank;
    double items = constraint->open_count;
    /* Under quotas, one swap at a time often cannot get the items out of the wrong parts. */
    double time = TIME_FOR[effort == EFFORT_QUICK && !constraint->matroid->uniform ? EFFORT_PAID : effort];
    time = fmax(time, search->marginals.function->least_time);
    double least = LEAST_SWEEPS * rank * pick_time;
    search->affordable_picks = fmax(time, least) / pick_time;
    search->sweeps = effort == EFFORT_THOROUGH || rank * pick_time <= LONGEST_SWEEP;
    search->rough_share = least <= time || !constraint->matroid->uniform
                              ? 1
                              : (search->sweeps ? ROUGH_ITEMS : ROUGH_ITEMS_WITHOUT_SWEEPS) * rank / items;
    /* A small ground set has few kicks to try. Under costs, each is much quicker. */
    search->kicks = (uint32_t)fmin(effort == EFFORT_THOROUGH ? 6 * items * items : items,
                                   constraint->has_costs ? MOST_REFILLS : MOST_KICKS);
}

static bool can_afford(const struct search *search, double picks)
{
    return search->picks + picks <= search->affordable_picks;
}

static void copy_set(struct item_set *into, struct item_set from)
{
    memcpy(into->items, from.items, from.count * sizeof *from.items);
    into->count = from.count;
}

static void keep_if_best(struct search *search)
{
    if (search->marginals.value >= search->best_value) {
        search->best_value = search->marginals.value;
        copy_set(&search->best, search->set);
    }
    if (!search->control->quiet)
        search->control->permille = (unsigned)fmin(999, 1000 * search->picks / search->affordable_picks);
}

/* Tells the function of a set that was changed without it. */
static bool adopt_set(struct search *search)
{
    bool ok = marginals_clear(&search->marginals);
    for (uint32_t at = 0; ok && at < search->set.count; at++)
        ok = marginals_add(&search->marginals, search->set.items[at]);
    return ok;
}

/* Lists that share of what could join the set, from the second place of the array on. */
static struct item_list list_candidates(struct search *search, double share)
{
    uint32_t *listed = search->candidates + 1;
    size_t count = constraint_candidates(search->constraint, search->set, 0, listed);
    size_t kept = share < 1 ? (size_t)ceil(share * (double)count) : count;
    random_shuffle(&search->random, listed, count, share < 1 ? kept : 0);
    return (struct item_list){listed, kept};
}

static bool fill(struct search *search, struct ranking ranking, double share)
{
    struct item_list listed = list_candidates(search, share);
    return search->marginals.function->estimate
               ? shortlist_fill(&search->marginals, search->constraint, &search->set, search->candidates + 1,
                                listed.count, ranking)
               : lazy_fill(&search->marginals, search->constraint, &search->set, listed, ranking);
}

static bool best_of(struct search *search, struct item_list candidates, uint32_t *best)
{
    return search->marginals.function->estimate
               ? shortlist_best(&search->marginals, search->constraint, candidates, BY_GAIN, best)
               : marginals_best(&search->marginals, candidates, best);
}

/* Drops each member in turn, and takes the best that then fits, which on a tie is the dropped one. */
static bool sweep(struct search *search, double share, bool *changed)
{
    struct item_set *set = &search->set;
    int64_t before = search->marginals.value, gain = 0;
    for (uint32_t left = set->count, best; left > 0; left--, search->picks += fmin(share, 1)) {
        uint32_t oldest = search->candidates[0] = set->items[0];
        memmove(set->items, set->items + 1, --set->count * sizeof *set->items);
        struct item_list others = list_candidates(search, share);
        size_t count = 1;
        for (size_t at = 0; at < others.count; at++)
            if (others.items[at] != oldest)
                search->candidates[count++] = others.items[at];
        if (!marginals_drop(&search->marginals, oldest) ||
            !best_of(search, (struct item_list){search->candidates, count}, &best) ||
            !marginals_gain(&search->marginals, best, &gain))
            return false;
        if (gain <= 0 && !search->marginals.function->monotone)
            continue;
        set->items[set->count++] = best;
        if (!marginals_add(&search->marginals, best))
            return false;
    }
    /* Under an intersection or a knapsack, a swap can make room for more. */
    bool ok = fill(search, BY_GAIN, 1);
    *changed = search->marginals.value > before;
    return ok;
}

/* Sweeps until nothing improves, and once even if that cannot be afforded. */
static bool settle(struct search *search)
{
    bool changed = search->sweeps;
    for (int sweeps = 0;
         changed && sweeps < MOST_SWEEPS && (!sweeps || can_afford(search, search->set.count)); sweeps++)
        if (!sweep(search, 1, &changed))
            return false;
    keep_if_best(search);
    return true;
}

/* Among very many items, early picks and sweeps only have to find the right area, which any item there shows.
 * A thorough search keeps the true greedy, for its guarantee. */
static bool start_with_greedy(struct search *search, enum effort effort)
{
    bool is_rough = search->rough_share < 1;
    struct ranking most = {.places_left = search->constraint->rank / 10 + 1};
    if ((is_rough && !search->sweeps && !fill(search, most, search->rough_share)) ||
        !fill(search, BY_GAIN, search->sweeps && effort != EFFORT_THOROUGH ? search->rough_share : 1))
        return false;
    for (int sweeps = 0; is_rough && search->sweeps && sweeps < LEAST_SWEEPS; sweeps++, search->picks = 0)
        if (!sweep(search, search->rough_share, &(bool){false}))
            return false;
    search->picks = is_rough ? search->affordable_picks : 0;
    return settle(search);
}

/* Whatever the ranking passed over may still fit at the end. */
static bool fill_from_empty(struct search *search, struct ranking ranking, double share)
{
    search->set.count = 0;
    return adopt_set(search) && fill(search, ranking, share) && fill(search, BY_GAIN, 1);
}

/* By gain, the first pick is the best single item, so one dear item is never lost to many cheap ones. Beside
 * other constraints, one of the thresholds has a guarantee (Badanidiyuru and Vondrak 2014). */
static bool start_with_costs(struct search *search)
{
    double rank = search->constraint->rank, by_gain = (double)search->best_value;
    if (!fill_from_empty(search, BY_DENSITY, 1) || !settle(search))
        return false;
    if (!search->marginals.function->monotone &&
        !(fill_from_empty(search, BY_DENSITY, SAMPLE_KEPT) && settle(search)))
        return false;
    int halvings = search->constraint->matroid->member_count ? 2 + 2 * ilogb(2 * rank) : 0;
    for (int halved = 0; halved < halvings; halved++) {
        if (!fill_from_empty(search, (struct ranking){.least_density = ldexp(rank * by_gain, -halved)}, 1))
            return false;
        keep_if_best(search);
    }
    search->picks = 0;
    return true;
}

/* Takes a few random members out of the best set, forces a random item in, and keeps the others that fit. */
static void loosen_best(struct search *search)
{
    struct constraint *constraint = search->constraint;
    struct item_set *set = &search->set;
    copy_set(set, search->best);
    random_shuffle(&search->random, set->items, set->count, set->count);
    set->count -= 1 + random_below(&search->random, set->count < LARGEST_KICK ? set->count : LARGEST_KICK);
    search->candidates[0] = constraint->open[random_below(&search->random, constraint->open_count)];
    size_t count = constraint_keep_outside(constraint, *set, search->candidates, 1);
    memcpy(search->candidates + count, set->items, set->count * sizeof *set->items);
    count += set->count;
    set->count = 0;
    constraint_fill(constraint, set, search->candidates, count);
}

static bool kick(struct search *search)
{
    loosen_best(search);
    if (search->constraint->has_costs) {
        search->picks += PICKS_IN_A_REFILL;
        if (!adopt_set(search) || !fill(search, random_below(&search->random, 4) ? BY_DENSITY : BY_GAIN, 1))
            return false;
        keep_if_best(search);
        return true;
    }
    /* The random items come last in the order of the sweep, so the others first adapt to them. */
    struct item_set *set = &search->set;
    uint32_t forced = set->items[0];
    memmove(set->items, set->items + 1, (set->count - (set->count > 0)) * sizeof *set->items);
    set->items[set->count - (set->count > 0)] = forced;
    size_t count = constraint_candidates(search->constraint, *set, 0, search->candidates);
    random_shuffle(&search->random, search->candidates, count, count);
    if (search->marginals.function->monotone)
        constraint_fill(search->constraint, set, search->candidates, count);
    return adopt_set(search) && settle(search);
}

bool search_best(struct set_function *function, struct constraint *constraint, enum effort effort,
                 struct solve_control *control, struct item_set *best)
{
    AUTO(search_release)
    struct search search = {.constraint = constraint,
                            .control = control,
                            .set = {NEW_ARRAY(uint32_t, constraint->rank), 0},
                            .best = {NEW_ARRAY(uint32_t, constraint->rank), 0},
                            .best_value = INT64_MIN,
                            .candidates = NEW_ARRAY(uint32_t, (size_t)constraint->items + 1)};
    if (!search.set.items || !search.best.items || !search.candidates ||
        !marginals_init(&search.marginals, function))
        return false;
    random_seed(&search.random, 0, 0);
    plan_effort(&search, effort);
    if (!start_with_greedy(&search, effort) || (constraint->has_costs && !start_with_costs(&search)))
        return false;
    search.set.count = 0;
    for (uint32_t at = 0; at < best->count; at++)
        if (best->items[at] < constraint->items)
            search.set.items[search.set.count++] = best->items[at];
    if (best->count > 0 && !(adopt_set(&search) && settle(&search)))
        return false;
    double picks_in_a_kick = constraint->has_costs ? PICKS_IN_A_REFILL : LEAST_SWEEPS * search.best.count;
    for (; search.kicks > 0 && search.sweeps && search.best.count > 0 && can_afford(&search, picks_in_a_kick);
         search.kicks--)
        if (!kick(&search))
            return false;
    copy_set(best, search.best);
    return true;
}
