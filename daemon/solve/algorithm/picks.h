/* How `auto` makes private picks: it plans them, and runs the plan's phases. */
#ifndef SOLVE_ALGORITHM_PICKS_H
#define SOLVE_ALGORITHM_PICKS_H

#include "solve/algorithm/run.h"

/* For about so many people, by a count that is public or paid for. */
MUST_CHECK bool picks_make(struct run *run, struct accounting first_accounting, double people);

#endif
