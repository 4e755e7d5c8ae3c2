/* One job in progress, and the steps that the algorithms share. Everything here is public: private agents are
 * behind the curator, and a run without privacy has none. Steps fail for want of memory, or when stopped.
 */
#ifndef SOLVE_ALGORITHM_RUN_H
#define SOLVE_ALGORITHM_RUN_H

#include "proto/limits.h"
#include "solve/matroid/constraint.h"
#include "solve/privacy/curator.h"
#include "solve/privacy/random.h"
#include "solve/search/marginals.h"
#include "solve/search/sum.h"

struct run;

/* Sets a pick's sharpness and priors, in place of the calibration's own flat sharpness. */
struct adviser {
    void (*advise)(void *context, const struct run *run, struct pick_request *pick);
    void *context;
};

struct run {
    const struct solve_request *request;
    struct solve_control *control;
    struct constraint constraint;
    struct curator *curator; /* or else: */
    struct cohort public_agents;
    struct sum sum;
    struct marginals marginals;

    struct random random; /* for choices that see no agents */
    bool monotone;

    struct item_set set; /* the answer so far; a dummy stands for a place that is left empty */
    uint32_t *candidates;

    struct terms terms;
    struct step_size step_size;
    struct adviser adviser;
    uint32_t picks_made;
    uint32_t picks_planned;
};

/* The algorithm that runs. Under the published calibration, `auto` is the paper's own algorithm for the case.
 */
enum algorithm algorithm_for(const struct solve_request *request);

/* Every item, and a dummy for each place in the set. */
static inline size_t run_most_candidates(const struct run *run)
{
    return (size_t)run->constraint.items + run->constraint.rank;
}

/* Gets ready for accounting.picks picks, and starts an empty solution. */
MUST_CHECK bool run_open(struct run *run, struct accounting accounting, struct step_size step_size,
                         uint32_t samples);

/* Undoes run_open() for a run without privacy. */
void run_close(struct run *run);

/* These two are for a private run. This starts again from the included items alone. */
MUST_CHECK bool run_restart(struct run *run, struct step_size step_size);

/* Starts again, with the unit step, from the included items and the run's set. */
MUST_CHECK bool run_adopt_set(struct run *run);

/* Picks among the first `count` of the run's candidates, and raises the winner. */
MUST_CHECK bool run_pick(struct run *run, size_t count, uint32_t *winner);

/* Searches these public or synthetic agents, also from the run's set if it has one. */
MUST_CHECK bool run_search(struct run *run, const struct objective_spec *spec, struct cohort agents,
                           enum effort effort);

/* The included items, and then the run's set without its dummies. */
struct item_list run_whole_set(const struct run *run, uint32_t room[LIMIT_RANK]);

/* Picks until nothing more fits. */
MUST_CHECK bool run_fill(struct run *run);

/* Adds to the set, in a random order, each item that fits. It reads no agents. */
void run_fill_at_random(struct run *run);

/* A dummy that is not in the run's set. */
uint32_t run_spare_dummy(struct run *run);

/* Lists what could join the run's set, and a dummy if the objective is not monotone. */
size_t run_list_candidates(struct run *run);

#endif
