/* From noisy counts of the votes for each item to synthetic baskets or ratings. It counts how long the rows
 * are and how high the ratings, and then each item's votes, apart for as many classes of those as the noise
 * allows. It sees no agent. docs/sketches.md explains the steps.
 */
#ifndef SOLVE_SURVEY_ITEMS_H
#define SOLVE_SURVEY_ITEMS_H

#include "solve/privacy/curator.h"
#include "solve/survey/synthetic.h"

struct item_subject {
    uint32_t items;
    double max_value; /* of a rating; 0 for baskets */
    uint32_t rows;    /* about how many to make, besides one for each item */
    double share;     /* of what the curator has left, that the votes may cost */
};

/* For a small share of the budget: how many people name some item, or the noise in that count if it is more.
 */
MUST_CHECK bool survey_voters(struct item_subject subject, struct curator *curator, double *people);

MUST_CHECK bool survey_items(struct item_subject subject, struct curator *curator,
                             struct synthetic *synthetic);

#endif
