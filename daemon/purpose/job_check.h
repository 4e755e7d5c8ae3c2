/* The second step in reading a job: from its body to what the solver runs, and what that costs.
 *
 * It sees a declaration and a ground set, which are public, and never an agent. So whether a job is accepted
 * cannot depend on private data. Running without noise, a seed, an evaluation and a rehearsal all need a
 * dataset that was declared public.
 */
#ifndef PURPOSE_JOB_CHECK_H
#define PURPOSE_JOB_CHECK_H

#include "networks/stored.h"
#include "purpose/job_body.h"
#include "request/knapsack.h"
#include "solve/rehearsal.h"
#include "solve/sketch/sketch.h"
#include "store/job_records.h"

#include <jansson.h>

#define FIGURES_ARE_OFF                                                                                      \
    "This dataset gives sets only. Its owner can switch figures on, with `\"figures\": true`."

/* Everything that a job is judged by. All of it is public. */
struct job_facts {
    struct field root;
    const struct declaration *declaration;
    const struct ground_set *ground_set;
    struct span sketch; /* the stored bytes, if the body names one; they are already paid for */
    const struct stored_network *network; /* that the body names, or NULL */
};

/* It points into nothing that it was made from but the network, so it may outlive the rest. */
struct checked_job {
    enum job_purpose purpose;
    struct solve_request request; /* for an evaluation, only `objective` is set */
    size_t excluded_by_hand;      /* the first so many of `request.exclude` are those that were sent */
    size_t included_by_hand;      /* and of `request.include` */
    struct item_list unneeded;    /* what is excluded, and is not in a baseline that was sent */

    /* What the ledger is to take: zero on a public dataset, for `random`, and with nothing to choose. */
    struct amount charge;
    bool reads_agents;
    bool is_public; /* its agents are, so its answer may say more than the set */
    uint32_t rank;
    struct solve_quote quote; /* of a selection */
    double work;              /* the solver's bound for each agent, over all of a rehearsal's runs */

    struct cost_notes costs;
    json_t *words;    /* NULL if it has no objective */
    json_t *warnings; /* a list of sentences, or NULL */

    json_t *terms;           /* `where`, `fair` and `by` as they were sent, for the job to repeat; or NULL */
    struct names part_names; /* of the division */

    struct item_list selected; /* a given set, of distinct items */
    struct item_list baseline; /* what exists today, ascending; no array at all if nothing was said */
    bool by_item;              /* for a figure: it gives loads */
    bool weighted;             /* for a figure: the dataset declares weights */

    struct sketch *sketch; /* for running on one; the job then reads no agents */
    bool shows_mean;
    json_t *measure_as_sent;       /* or NULL */
    struct objective_spec measure; /* by which the mean is taken; its coordinates are the objective's */

    struct rehearsal rehearsal; /* ready for solve_rehearse() */
    double target;              /* the quality that a rehearsal's recommended epsilon must reach */
};

/* On failure there is nothing to release. */
MUST_CHECK bool job_check(const struct job_body *body, const struct declaration *declaration,
                          const struct ground_set *ground_set, struct span sketch,
                          const struct stored_network *network, struct checked_job *job, struct fault *fault);

/* Holds a new job against what the owner can change at any time: `figures`, and for an analyst `min_epsilon`.
 * A job that is paid for is not asked again, so that it never loses its answer. */
MUST_CHECK bool job_check_admission(const struct checked_job *job, const struct declaration *declaration,
                                    enum role role, struct fault *fault);

/* Appends the `rehearsal` member of the answer, as JSON text, once solve_rehearse() has filled it in. */
MUST_CHECK bool job_write_rehearsal(const struct checked_job *job, struct buffer *out, struct fault *fault);

MUST_CHECK bool job_warn(struct checked_job *job, struct fault *fault, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Does nothing to a zeroed job. */
void checked_job_release(struct checked_job *job);

#endif
