/* A plan is made around one phase: the best set of that size, from which the earlier phases are chosen, and
 * to which the later ones are added. Of several such plans, that one wins whose worst phase loses least. */
#include "solve/search/phases.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "solve/search/marginals.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PLANS = 3 /* around the first phase, the middle one and the last */
};

struct nesting {
    struct set_function *function;
    struct constraint *constraint;
    enum effort effort;
    struct solve_control *control;
    uint32_t ends[MOST_PHASES], count;
};

struct plan {
    uint32_t items[LIMIT_RANK], count;
    double values[MOST_PHASES];
};

/* The best `rank` of the open items, beside those that are fixed. */
static bool search_among(const struct nesting *nesting, struct item_set fixed, struct item_set open,
                         uint32_t rank, struct item_set *found)
{
    struct constraint *constraint = nesting->constraint, whole = *constraint;
    memcpy(whole.included + whole.included_count, fixed.items, fixed.count * sizeof *fixed.items);
    constraint->included_count += fixed.count;
    constraint->open = open.items;
    constraint->open_count = open.count;
    constraint->rank = rank;
    bool ok = search_best(nesting->function, constraint, nesting->effort, nesting->control, found);
    *constraint = whole;
    return ok;
}

static bool extend(const struct nesting *nesting, struct plan *plan, uint32_t size)
{
    struct constraint *constraint = nesting->constraint;
    struct item_set fixed = {plan->items, plan->count}, found = {plan->items + plan->count, 0};
    AUTO_FREE uint32_t *open = NEW_ARRAY(uint32_t, constraint->open_count);
    if (!open)
        return false;
    uint32_t count = (uint32_t)constraint_candidates(constraint, fixed, 0, open);
    bool ok = count == 0 ||
              search_among(nesting, fixed, (struct item_set){open, count}, size - plan->count, &found);
    plan->count += found.count;
    return ok;
}

/* Puts the best `size` of the plan's first `among` items in front. */
static bool narrow(const struct nesting *nesting, struct plan *plan, uint32_t among, uint32_t size)
{
    uint32_t chosen[LIMIT_RANK];
    struct item_set found = {chosen, 0}, open = {plan->items, among < plan->count ? among : plan->count};
    if (open.count <= size)
        return true;
    if (!search_among(nesting, (struct item_set){chosen, 0}, open, size, &found))
        return false;
    size_t rest = constraint_keep_outside(nesting->constraint, found, open.items, open.count);
    memmove(plan->items + found.count, plan->items, rest * sizeof *chosen);
    memcpy(plan->items, chosen, found.count * sizeof *chosen);
    return true;
}

static bool plan_around(const struct nesting *nesting, uint32_t middle, struct plan *plan)
{
    bool ok = true;
    for (uint32_t phase = middle; ok && phase < nesting->count; phase++)
        ok = extend(nesting, plan, nesting->ends[phase]);
    for (uint32_t phase = middle; ok && phase > 0; phase--)
        ok = narrow(nesting, plan, nesting->ends[phase], nesting->ends[phase - 1]);
    AUTO(marginals_release) struct marginals marginals = {0};
    ok = ok && marginals_init(&marginals, nesting->function);
    for (uint32_t phase = 0, at = 0; ok && phase < nesting->count; phase++) {
        while (ok && at < plan->count && at < nesting->ends[phase])
            ok = marginals_add(&marginals, plan->items[at++]);
        plan->values[phase] = (double)marginals.value;
    }
    return ok;
}

static double worst_share(const struct plan *plan, const struct plan plans[MOST_PLANS])
{
    double worst = 1;
    for (size_t phase = 0; phase < MOST_PHASES; phase++)
        for (const struct plan *other = plans; other < plans + MOST_PLANS; other++)
            worst =
                other->values[phase] > 0 ? fmin(worst, plan->values[phase] / other->values[phase]) : worst;
    return worst;
}

bool phases_search(struct set_function *function, struct constraint *constraint, const struct phases *phases,
                   enum effort effort, struct solve_control *control, struct item_set *best)
{
    struct nesting nesting = {function, constraint, effort, control, .count = phases->count};
    for (uint32_t phase = 0, end = 0; phase < phases->count; phase++)
        nesting.ends[phase] = end += phases->sizes[phase];
    struct plan plans[MOST_PLANS] = {0}, *winner = plans;
    /* The plan around the last phase takes longest, and seldom wins. */
    uint32_t count = phases->count < MOST_PLANS || effort == EFFORT_QUICK ? 2 : MOST_PLANS;
    const uint32_t middles[MOST_PLANS] = {0, phases->count / 2, phases->count - 1};
    for (uint32_t at = 0; at < count; at++)
        if (!plan_around(&nesting, middles[at], &plans[at]))
            return false;
    for (struct plan *plan = plans + 1; plan < plans + count; plan++)
        winner = worst_share(plan, plans) > worst_share(winner, plans) ? plan : winner;
    best->count = winner->count;
    memcpy(best->items, winner->items, winner->count * sizeof *best->items);
    return true;
}
