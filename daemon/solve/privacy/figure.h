/* A figure: the people's mean value for a public set, with noise, and a 95% interval for it.
 *
 * A release is epsilon-private with delta = 0, whatever the objective reports. docs/privacy.md has the proof.
 */
#ifndef SOLVE_PRIVACY_FIGURE_H
#define SOLVE_PRIVACY_FIGURE_H

#include "solve/objective/objective.h"

struct figure_request {
    const struct objective_spec *objective;
    struct item_list set; /* distinct items */
    int64_t epsilon;      /* what was charged */
    enum neighbours neighbours;
    bool weighted; /* as the dataset was declared, whatever its rows hold */
    bool seeded;   /* public datasets only */
    uint64_t seed;
};

/* 0 <= low <= mean <= high <= 1. The mean is over the people's total weight. */
struct figure {
    double mean, low, high;
    uint64_t agents; /* people; noisy, unless the neighbours make their number public */
};

/* Fails for want of memory, or once `stop` is set. The figure then says nothing: its interval is [0, 1]. */
MUST_CHECK bool figure_release(const struct figure_request *request, struct cohort everyone,
                               const atomic_bool *stop, struct figure *figure);

#endif
