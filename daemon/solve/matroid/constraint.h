/* A job's matroid with its `include` and `exclude` applied. The sets here never hold the included items.
 *
 * Numbers from `items` upwards are dummies: items worth nothing that fit anywhere and count only towards the
 * rank.
 */
#ifndef SOLVE_MATROID_CONSTRAINT_H
#define SOLVE_MATROID_CONSTRAINT_H

#include "solve/matroid/oracle.h"
#include "solve/request.h"

/* Has room for the constraint's rank. */
struct item_set {
    uint32_t *items;
    uint32_t count;
};

struct constraint {
    struct matroid *matroid;
    uint32_t items;
    uint32_t
        rank; /* how many can join the included items; for an intersection or a knapsack, an upper bound */
    bool has_costs;
    /* One of the places that the other rules allow, as a cost: all of them are worth all the money. It is 0
     * if they allow every item. */
    double slot_cost;

    uint32_t *included; /* followed by scratch room for a set */
    uint32_t included_count;
    uint32_t *open; /* neither included nor excluded, ascending */
    uint32_t open_count;
    bool *marked; /* scratch for items and dummies, all false between calls */
};

/* Refuses an `include` that is excluded or not independent, and a rank past the limit. Release it either way.
 */
MUST_CHECK bool constraint_init(struct constraint *constraint, const struct solve_request *request,
                                struct fault *fault);
void constraint_release(struct constraint *constraint);

/* The share of its limit that an item costs, summed over the knapsacks. 0 for a dummy, and for a free item.
 */
double constraint_cost(const struct constraint *constraint, uint32_t item);

/* Keeps the candidates, none of them in `set`, that could each join it. Dummies move to the end. */
size_t constraint_keep_fitting(struct constraint *constraint, struct item_set set, uint32_t *candidates,
                               size_t count);

/* Removes the members of `set` from the candidates. */
size_t constraint_keep_outside(struct constraint *constraint, struct item_set set, uint32_t *candidates,
                               size_t count);

/* Lists all that could join `set`, among the open items and the first `dummies` (at most the rank) dummies.
 */
size_t constraint_candidates(struct constraint *constraint, struct item_set set, uint32_t dummies,
                             uint32_t *candidates);

/* Adds to `set`, in the order given, each item that fits. `order` holds no member of the set, and is used up.
 */
void constraint_fill(struct constraint *constraint, struct item_set *set, uint32_t *order, size_t count);

#endif
