/* The table of algorithms, and the parts of them that `auto` builds on. Each leaves its answer in the run's
 * set. */
#ifndef SOLVE_ALGORITHM_ALGORITHM_H
#define SOLVE_ALGORITHM_ALGORITHM_H

#include "solve/algorithm/run.h"

struct method {
    /* The scheme and the picks, from public parameters. No picks means that no agent is read. */
    struct accounting (*accounting)(const struct solve_request *request, uint32_t rank);
    bool (*run)(struct run *run, struct accounting accounting);

    bool needs_monotone;
    bool needs_uniform;
    bool rounds; /* builds a fractional solution, so it takes `eta` and `samples`, and needs a true matroid */
};

extern const struct method AUTO_METHOD;
extern const struct method CONTINUOUS_GREEDY_METHOD;
extern const struct method MEASURED_GREEDY_METHOD;
extern const struct method GREEDY_METHOD;
extern const struct method COMPOSITION_GREEDY_METHOD;
extern const struct method SUBSAMPLE_GREEDY_METHOD;
extern const struct method RANDOM_METHOD;

/* The algorithm that runs. Under the published calibration, `auto` is the paper's own algorithm for the case.
 */
enum algorithm algorithm_for(const struct solve_request *request);
const struct method *method_of(enum algorithm algorithm);

/* Picks until nothing more fits. */
MUST_CHECK bool greedy_fill(struct run *run);

/* T, and the number of the proxy's samples (0 for the closed form), which may be far too many to run. */
uint32_t continuous_rounds(const struct solve_request *request);
double continuous_samples(const struct solve_request *request, uint32_t rank);

/* From a restarted run: a basis for each round of its step_size, and then the rounding. */
MUST_CHECK bool continuous_climb(struct run *run);

/* Drops each member of the set in turn, and picks again among all that fit. The dropped one is the first
 * candidate. Says how many changed. */
MUST_CHECK bool polish_sweep(struct run *run, uint32_t *changed);

/* `auto` without privacy. */
MUST_CHECK bool search_publicly(struct run *run);

#endif
