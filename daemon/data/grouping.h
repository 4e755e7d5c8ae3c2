/* One agent is one person, or the people of one count: brings together the rows that share an agent. */
#ifndef DATA_GROUPING_H
#define DATA_GROUPING_H

#include "data/population.h"

/* Stands in `weights` for a row that has none, until the rows are grouped. */
#define NO_WEIGHT (-1.0)

/* Takes `counts` and `weights` for each row, and leaves them for each agent. Also counts the agents by their
 * length. `agent_of_row` holds numbers below `population->agents`, or is NULL if each row is an agent. With a
 * division it is not NULL, and `parts` comes with each row's combination. False without memory. */
MUST_CHECK bool population_group(struct population *population, const uint32_t *agent_of_row,
                                 const struct division *division);

#endif
