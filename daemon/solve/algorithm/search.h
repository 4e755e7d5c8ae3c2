/* The best set that can be found in bounded time where there is no noise. It is the same each time. */
#ifndef SOLVE_ALGORITHM_SEARCH_H
#define SOLVE_ALGORITHM_SEARCH_H

#include "solve/algorithm/run.h"

/* For a run whose curator has no privacy, holds so many rows, and is not open yet. A quick search aims at
 * some milliseconds, and any other at a second. */
MUST_CHECK bool search_without_noise(struct run *run, uint32_t rows, bool quick);

#endif
