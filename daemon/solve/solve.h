/* The solver's entry points: check a job from its public parameters, run it, and value a set on public data.
 */
#ifndef SOLVE_SOLVE_H
#define SOLVE_SOLVE_H

#include "base/fault.h"
#include "solve/objective/cohort.h"
#include "solve/request.h"
#include "solve/team.h"

#include <stdatomic.h>

/* The work that reads agents. objective.h says how long a pick takes. */
struct workload {
    double passes;        /* of counts over everyone; one over a sample is a part of that */
    double valued;        /* the items for which those value each agent, over all their sets */
    double anchors;       /* among which they find each row's nearest, once */
    double bins;          /* of all the counts */
    uint32_t picks;       /* over all phases */
    uint32_t climb_picks; /* those of them at a fractional step size */
    double samples;       /* the proxy's, or 0 */
    double most_sampled;  /* the agents that the picks read, or INFINITY if they read all */
    double left_out;      /* the share of the people whom they do not read */
    double unscored;      /* the share of the items that they do not score */
    uint32_t rows;        /* the most that they read of an agent, or 0 for the usual limit */
};

/* What a job will take, from public parameters alone. */
struct solve_quote {
    struct amount charge; /* at most request->privacy; a delta that the mechanism cannot use is 0 */
    uint32_t rank;        /* the most items that an answer can hold, `include` among them */
    double work; /* the time of its picks for each agent, in steps of one coordinate of one distance */
    /* NULL, or a sentence that says why the answer follows from public facts. It is then free. */
    const char *foregone;

    struct workload workload; /* of the longest plan, whatever the number of agents turns out to be */
};

/* How the caller follows and stops a run. Zero it first; other threads may use the atomics at any time. */
struct solve_control {
    struct team *team;    /* NULL to work alone */
    atomic_bool stop;     /* once set, the run soon fails with ERROR_BUSY */
    atomic_uint permille; /* the share of the picks that has been made */
    bool quiet;           /* set by a rehearsal, which counts its runs in `permille` instead */

    /* The curator's account of a private run. Both follow from public facts and what was paid for. */
    struct workload workload; /* what it was asked for */
    double search_seconds;    /* of the processor, between its calls, and so with no agent at hand */
};

/* The answer, in ascending order, which is the ground set's. */
struct selection {
    uint32_t count;
    uint32_t *items; /* the caller frees it */
    /* If there are phases: what is not included, phase by phase, each ascending. It lasts as long as `items`.
     */
    struct item_list phased;
};

/* Refuses an objective that does not suit the kind, a combination with no guarantee, an `include` that is not
 * independent or is excluded, and a rank past the limit. Faults point into the job's body. A parameter that
 * the algorithm has no use for is ignored. */
MUST_CHECK bool solve_check(const struct solve_request *request, struct solve_quote *quote,
                            struct fault *fault);

/* Runs a checked request at no more than its quoted charge. Fails only for want of memory, or when stopped.
 * ALGORITHM_RANDOM, and any private job that is charged nothing, reads no agents: the cohort may then be
 * empty.
 */
MUST_CHECK bool solve_run(const struct solve_request *request, struct cohort cohort,
                          struct solve_control *control, struct selection *selection, struct fault *fault);

/* Fills in why a run failed: it was stopped, or memory ran out. Returns false. */
bool solve_explain_failure(const struct solve_control *control, struct fault *fault);

/* The first of solve_check()'s checks: does the objective suit the dataset's kind? */
MUST_CHECK bool solve_check_objective(const struct objective_spec *objective, struct fault *fault);

/* The exact sum of the agents' values for `set`, whose items are distinct. It has no noise, so it is for
 * public datasets only. It obeys the control's `stop`. */
MUST_CHECK bool solve_evaluate(const struct objective_spec *objective, struct cohort cohort,
                               struct item_list set, struct solve_control *control, double *value,
                               struct fault *fault);

struct part_mean {
    double mean; /* NaN for a part that has nobody, or too few synthetic people */
    double people;
};

/* Likewise for each of the division's parts. */
MUST_CHECK bool solve_part_means(const struct objective_spec *objective, const struct division *division,
                                 struct cohort cohort, struct item_list set, struct solve_control *control,
                                 struct part_mean *means, struct fault *fault);

/* Likewise for points: the people whom each item of the set serves. That is the nearest, or under capacities
 * the one that they are assigned to. */
MUST_CHECK bool solve_loads(const struct objective_spec *objective, struct cohort cohort,
                            struct item_list set, struct solve_control *control, double *loads,
                            struct fault *fault);

#endif
