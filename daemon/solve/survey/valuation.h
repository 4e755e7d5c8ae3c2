/* The people's total value for each of a few public sets, from one noisy count. */
#ifndef SOLVE_SURVEY_VALUATION_H
#define SOLVE_SURVEY_VALUATION_H

#include "solve/privacy/curator.h"

enum {
    CHAIN_LONGEST = 20
};

/* Each set's error is that of the set before it, and a further, independent one. */
struct valuation {
    double people;
    double variance;
    double moved; /* the rises and the falls together, from the set before */
};

/* Spends that share of what the curator has left, on a chain of at most CHAIN_LONGEST sets. */
MUST_CHECK bool value_chain(struct curator *curator, struct chain_bins chain, double share,
                            struct valuation *values);

#endif
