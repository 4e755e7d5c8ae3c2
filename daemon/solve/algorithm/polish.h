/* Polish sweeps: local search through the same picks as greedy. They escape greedy's traps, and repair
 * rounding. */
#ifndef SOLVE_ALGORITHM_POLISH_H
#define SOLVE_ALGORITHM_POLISH_H

#include "solve/algorithm/run.h"

/* Drops each member of the set in turn, and picks again among those that fit: all of them, or one in
 * `spacing`. The dropped one is always the first candidate. Says how many changed. */
MUST_CHECK bool polish_sweep(struct run *run, uint32_t spacing, uint32_t *changed);

#endif
