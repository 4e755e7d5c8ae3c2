/* The lazy greedy (Minoux 1978), for a curator without privacy. It values an item afresh only when its last
 * gain still leads, so a pick does not have to look at every item. */
#ifndef SOLVE_ALGORITHM_LAZY_H
#define SOLVE_ALGORITHM_LAZY_H

#include "solve/algorithm/run.h"

struct ranking {
    bool by_cost;         /* rank by gain over cost, and not by gain */
    double least_density; /* pass over an item whose gain over cost, in gain units, is less */
    double left_out;      /* the chance that an item is passed over from the start */
    uint32_t places_left; /* stop so far short of the rank */
};

/* Adds the leading item to the run's set for as long as one fits, and if the objective is not monotone,
 * gains. The curator's solution must be that set. */
MUST_CHECK bool lazy_fill(struct run *run, struct ranking ranking);

#endif
