/* The table of algorithms. Each leaves its answer in the run's set. */
#ifndef SOLVE_ALGORITHM_ALGORITHM_H
#define SOLVE_ALGORITHM_ALGORITHM_H

#include "solve/algorithm/run.h"

struct method {
    /* The scheme and the picks, from public parameters. No picks means that no agent is read. */
    struct accounting (*accounting)(const struct solve_request *request, uint32_t rank);
    bool (*run)(struct run *run, struct accounting accounting);

    bool needs_monotone;
    bool needs_uniform;
    bool takes_costs; /* works under a knapsack */
    bool rounds; /* builds a fractional solution, so it takes `eta` and `samples`, and needs a true matroid */
};

extern const struct method AUTO_METHOD;
extern const struct method CONTINUOUS_GREEDY_METHOD;
extern const struct method MEASURED_GREEDY_METHOD;
extern const struct method GREEDY_METHOD;
extern const struct method COMPOSITION_GREEDY_METHOD;
extern const struct method SUBSAMPLE_GREEDY_METHOD;

/* That of algorithm_for(). */
const struct method *method_for(const struct solve_request *request);

#endif
