#include "solve/search/shortlist.h"

#include "base/memory.h"
#include "solve/agents.h"

#include <sys/param.h>

bool shortlist_best(struct marginals *marginals, const struct constraint *constraint,
                    struct item_list candidates, struct ranking ranking, uint32_t *best)
{
    struct set_function *function = marginals->function;
    AUTO_FREE struct gain_range *ranges = NEW_ARRAY(struct gain_range, candidates.count);
    if (!ranges || !function->estimate(function, candidates, ranges))
        return false;
    double reached = -1;
    *best = NO_ITEM;
    for (uint32_t trials = 0;; trials++) {
        uint32_t next = NO_ITEM;
        double hope = -1;
        for (size_t at = 0; at < candidates.count; at++) {
            uint32_t item = candidates.items[at];
            bool is_exact = marginals->exact_at[item] == marginals->now;
            int64_t high = is_exact ? marginals->bounds[item] : MIN(ranges[at].high, marginals->bounds[item]);
            double most = ranking_key(ranking, constraint, item, (double)high);
            double likely =
                (most + ranking_key(ranking, constraint, item, (double)MIN(ranges[at].low, high))) / 2;
            if (most > reached && is_exact) {
                reached = most;
                *best = item;
            } else if (most > reached && likely > hope) {
                hope = likely;
                next = item;
            }
        }
        if (next == NO_ITEM || trials == function->trials)
            return true;
        if (!marginals_gain(marginals, next, &(int64_t){0}))
            return false;
    }
}

bool shortlist_fill(struct marginals *marginals, struct constraint *constraint, struct item_set *set,
                    uint32_t *candidates, size_t count, struct ranking ranking)
{
    while (count > 0 && set->count + ranking.places_left < constraint->rank) {
        uint32_t best = NO_ITEM;
        if (!shortlist_best(marginals, constraint, (struct item_list){candidates, count}, ranking, &best) ||
            !marginals_add(marginals, best))
            return false;
        if (best == NO_ITEM)
            return true;
        set->items[set->count++] = best;
        count = constraint_keep_outside(constraint, *set, candidates, count);
        count = constraint_keep_fitting(constraint, *set, candidates, count);
    }
    return true;
}
