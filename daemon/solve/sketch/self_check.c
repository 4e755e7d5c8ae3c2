#include "solve/sketch/self_check.h"

#include "base/memory.h"
#include "solve/search/lazy.h"
#include "solve/search/sum.h"
#include "solve/survey/valuation.h"

#include <math.h>

/* The items from which a person gains, in the second check. */
static const uint32_t MANY_ITEMS = 4;

static struct objective_spec checked_objective(const struct sketch *sketch, enum checked_objective which,
                                               double max_value)
{
    struct objective_spec spec = {.kind = sketch->kind, .items = sketch->items, .max_value = max_value};
    spec.cap = which == CHECKED_ONE_ITEM ? 1 : MANY_ITEMS;
    spec.total_cap = spec.cap * max_value;
    spec.type = sketch->kind == KIND_BASKETS ? OBJECTIVE_PROPORTIONAL
                : which == CHECKED_ONE_ITEM  ? OBJECTIVE_BEST_RATING
                                             : OBJECTIVE_TOTAL;
    return spec;
}

/* Greedy's sets are nested, so one count values them all. */
static bool check_one(struct sketch *sketch, struct objective_source source, struct constraint *constraint,
                      struct curator *curator, enum checked_objective which)
{
    AUTO(sum_release) struct sum sum;
    AUTO(marginals_release) struct marginals marginals = {0};
    AUTO_FREE uint32_t *chosen = NEW_ARRAY(uint32_t, constraint->rank),
                       *open = NEW_ARRAY(uint32_t, sketch->items);
    if (!sum_open(&sum, source, constraint, (struct sum_options){.step_size = UNIT_STEP}) || !chosen ||
        !open || !marginals_init(&marginals, &sum.function))
        return false;
    struct check *checks = sketch->checks[which];
    struct item_set set = {chosen, 0};
    struct item_list sets[CHECKED_RANKS];
    for (uint32_t at = 0, rank = 1; at < CHECKED_RANKS; at++, rank *= 3) {
        struct item_list candidates = {open, constraint_candidates(constraint, set, 0, open)};
        struct ranking ranking = {.places_left = rank < constraint->rank ? constraint->rank - rank : 0};
        if (!lazy_fill(&marginals, constraint, &set, candidates, ranking))
            return false;
        sets[at] = (struct item_list){chosen, set.count};
        checks[at].estimated =
            fmin(fmax(0, (double)marginals.value * sum.people_in_a_unit / SYNTHETIC_PEOPLE), 1);
    }
    struct valuation values[CHECKED_RANKS];
    if (!value_chain(curator, (struct chain_bins){source.spec, sets, CHECKED_RANKS, false},
                     1.0 / (CHECKED_OBJECTIVES - which), values))
        return false;
    for (size_t at = 0; at < CHECKED_RANKS; at++) {
        checks[at].counted = fmin(fmax(0, values[at].people / sketch->people.people), 1);
        checks[at].noise = fmin(sqrt(values[at].variance) / sketch->people.people, 1);
    }
    return true;
}

bool self_check(struct sketch *sketch, double max_value, struct curator *curator,
                struct solve_control *control)
{
    struct agents agents = synthetic_agents(&sketch->people);
    struct fault fault;
    struct solve_request request = {
        .objective.items = sketch->items,
        .matroid = matroid_uniform(sketch->items, (uint32_t)pow(3, CHECKED_RANKS - 1), &fault)};
    AUTO(constraint_release) struct constraint constraint = {0};
    bool ok = request.matroid && constraint_init(&constraint, &request, &fault);
    for (enum checked_objective which = 0; ok && which < CHECKED_OBJECTIVES; which++) {
        struct objective_spec spec = checked_objective(sketch, which, max_value);
        struct objective_source source = {&spec, cohort_of(&agents), .team = control->team,
                                          .stop = &control->stop};
        ok = check_one(sketch, source, &constraint, curator, which);
    }
    matroid_free(request.matroid);
    return ok;
}
