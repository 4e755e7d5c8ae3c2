/* The planner. */
#ifndef SOLVE_ALGORITHM_PLAN_H
#define SOLVE_ALGORITHM_PLAN_H

#include "solve/algorithm/run.h"

struct wish plan_named_sample(struct run *run, struct wish wish);

#endif
