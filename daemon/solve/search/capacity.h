/* The value of public or synthetic agents under capacities: that of their best assignment to the chosen
 * sites. It is monotone and submodular, though no sum over people. Calls fail for want of memory, or when
 * stopped. */
#ifndef SOLVE_SEARCH_CAPACITY_H
#define SOLVE_SEARCH_CAPACITY_H

#include "solve/matroid/constraint.h"
#include "solve/search/function.h"
#include "solve/search/transport.h"

struct capacity {
    struct set_function function;
    const struct constraint *constraint;

    struct site *sites; /* for each item */
    struct transport *transport;
    int64_t *masses;
    int32_t *worths, *surpluses; /* scratch, for each row */
    double mass_of_a_count;

    /* An item is left open after its trial, since it may be added next; and a drop tells its own gain. */
    uint32_t on_trial, dropped;
    int64_t gain_on_trial, gain_dropped;
};

/* The source's cohort is of agents. Release it also after a failure. */
MUST_CHECK bool capacity_open(struct capacity *capacity, struct objective_source source,
                              const struct constraint *constraint, enum effort effort);
void capacity_release(struct capacity *capacity);

/* For one set of distinct items, in the agents' counts. */
MUST_CHECK bool capacity_value(struct objective_source source, struct item_list set, double *value);

/* Of the best assignments under a radius, this takes the one with the shortest ways. */
MUST_CHECK bool capacity_loads(struct objective_source source, struct item_list set, double *loads);

#endif
