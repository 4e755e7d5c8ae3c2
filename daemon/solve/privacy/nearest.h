/* Each row's nearest anchor. That takes as long as a pick, so it is remembered from one count to the next.
 * It is private, and stays inside the curator. By promise 1 of objective.h, it depends on that row alone. */
#ifndef SOLVE_PRIVACY_NEAREST_H
#define SOLVE_PRIVACY_NEAREST_H

#include "solve/objective/objective.h"
#include "solve/solve.h"

/* The first of the items that are worth the most to a row, if that is above 0. */
struct nearest {
    uint32_t item;
    int32_t worth;
};

/* Zero it first. It forgets all when it is given other anchors or agents. */
struct nearest_memo {
    const struct objective_spec *anchors;
    const struct agents *agents;
    struct nearest *of_row;
    bool *is_known;
};

/* Makes these rows known. Fails for want of memory, or when stopped. */
MUST_CHECK bool nearest_find(struct nearest_memo *memo, const struct objective_spec *anchors,
                             struct cohort rows, struct solve_control *control);
void nearest_release(struct nearest_memo *memo);

#endif
