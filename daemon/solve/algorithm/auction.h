/* Private picks under a knapsack: greedy by gain over cost, run as an auction with a falling price.
 *
 * At each price, a pick is between a dummy and the items that fit, each with a public handicap of the price
 * times its cost. An item wins if its gain is worth its cost. If the dummy wins, the price falls, and no
 * wallet pays. So every vote keeps its full size, whatever the item costs.
 */
#ifndef SOLVE_ALGORITHM_AUCTION_H
#define SOLVE_ALGORITHM_AUCTION_H

#include "solve/algorithm/run.h"

enum {
    AUCTION_PRICES = 96
};

/* The most picks that it makes beyond a greedy's. A challenge that wins runs the whole sale again. */
static inline uint32_t auction_picks(uint32_t rank)
{
    return 2 * AUCTION_PRICES + 1 + rank;
}

/* Fills the run's empty set, for about so many people. For a monotone objective, nothing more then fits. */
MUST_CHECK bool auction_fill(struct run *run, double people);

#endif
