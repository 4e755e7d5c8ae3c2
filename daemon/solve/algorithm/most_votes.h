/* `auto` for `funding`: the items in the order of their votes, each taken if it still fits. That is the rule
 * by which cities count, so nothing is swapped afterwards. A private run buys two counts, and makes no picks.
 */
#ifndef SOLVE_ALGORITHM_MOST_VOTES_H
#define SOLVE_ALGORITHM_MOST_VOTES_H

#include "solve/algorithm/run.h"

MUST_CHECK bool most_votes_first(struct run *run);

/* A private fair plan for an additive objective, from each part's votes for each item. */
MUST_CHECK bool fair_votes(struct run *run);

#endif
