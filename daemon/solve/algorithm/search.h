/* The best set that can be found in bounded time where there is no noise. It is the same each time. */
#ifndef SOLVE_ALGORITHM_SEARCH_H
#define SOLVE_ALGORITHM_SEARCH_H

#include "solve/algorithm/run.h"

/* Efforts. A quick search aims at some milliseconds. A thorough one leaves out no step, however slow. */
enum {
    SEARCH_QUICK = 1,
    SEARCH_LONGER = 8,
    SEARCH_THOROUGH = 15
};

/* For a run whose curator has no privacy, holds so many rows, and is not open yet. */
MUST_CHECK bool search_without_noise(struct run *run, uint32_t rows, double effort);

#endif
