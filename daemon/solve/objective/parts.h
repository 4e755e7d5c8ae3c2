/* The parts into which a job divides people, and what a set is worth to each. A row's part depends on that
 * row alone. These fail for want of memory, or once the source's `stop` is set. */
#ifndef SOLVE_OBJECTIVE_PARTS_H
#define SOLVE_OBJECTIVE_PARTS_H

#include "solve/objective/objective.h"

/* A row that is in no area gets the number after the last. */
MUST_CHECK bool parts_of_rows(const struct division *division, struct cohort rows, const atomic_bool *stop,
                              uint32_t *parts);

/* In the agents' counts. */
struct part_total {
    double value, weight;
};

/* Writes one for each part, and one more. The source's cohort is of agents, who are public or synthetic. */
MUST_CHECK bool parts_total(const struct division *division, struct objective_source source,
                            struct item_list set, struct part_total *totals);

/* The standard deviation that noise gives to the mean of so many synthetic people. They lie in cells of about
 * two noise scales each, and about half of those are served. It is 0 for real agents, unless there are none.
 */
double parts_doubt(const struct agents *agents, double weight);

#endif
