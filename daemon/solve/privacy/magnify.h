/* For jobs without privacy, which read every row. A row's part of a person can be too small for a 24-bit
 * gain: of an agent with a million rows, each is 1/1,000,000. So all rows are made to stand for more people,
 * in proportion. */
#ifndef SOLVE_PRIVACY_MAGNIFY_H
#define SOLVE_PRIVACY_MAGNIFY_H

#include "solve/privacy/voters.h"

/* Returns the factor by which every sum of gains has grown. */
int64_t voters_magnify(struct voters *voters);

#endif
