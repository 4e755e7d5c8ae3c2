/* How many agents private picks read. Beyond some number the answer no longer improves, and a smaller sample
 * is quicker and buys larger wallets. It sees public parameters and counts that were paid for. */
#ifndef SOLVE_ALGORITHM_SAMPLE_H
#define SOLVE_ALGORITHM_SAMPLE_H

#include "solve/algorithm/run.h"

/* For points: the share of the people that one item can serve, judged by the share of the other items within
 * its reach. */
double sample_catchment(const struct objective_spec *spec);

/* The most people who matter to some item that are worth reading, out of `people`. */
double sample_size(const struct run *run, double people, bool ends_by_rounding);

/* For a named algorithm under wallets: lowers the accounting to that share of the agents. */
MUST_CHECK bool sample_thin(struct run *run, bool ends_by_rounding, struct accounting *accounting);

#endif
