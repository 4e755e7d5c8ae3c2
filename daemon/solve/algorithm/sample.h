/* How many agents private picks read. Beyond some number the answer no longer improves, and a smaller sample
 * is quicker and buys larger wallets. It sees public parameters and counts that were paid for. */
#ifndef SOLVE_ALGORITHM_SAMPLE_H
#define SOLVE_ALGORITHM_SAMPLE_H

#include "solve/algorithm/run.h"

/* What any one item is likely to be worth to anybody, below 1. It is judged by the sites, and is 0 unless the
 * objective is `facility`. */
double sample_common_worth(const struct objective_spec *spec);

/* The most people who matter to some item that are worth reading, out of `people`. */
double sample_size(const struct run *run, double people, bool ends_by_rounding);

/* For a named algorithm under wallets: lowers the accounting to that share of the agents. */
MUST_CHECK bool sample_thin(struct run *run, bool ends_by_rounding, struct accounting *accounting);

#endif
