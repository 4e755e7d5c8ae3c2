/* Sketches: a noisy summary of a dataset that is paid for once, and on which any number of jobs then run.
 *
 * sketch_build() is the only function here that is given agents, and it reads them through a curator. All the
 * rest works on the stored bytes, so it is private at no further cost. docs/sketches.md has the proof.
 */
#ifndef SOLVE_SKETCH_SKETCH_H
#define SOLVE_SKETCH_SKETCH_H

#include "base/buffer.h"
#include "solve/solve.h"

/* A sketch is asked for as a job is, with its privacy and its neighbours. Its objective has only the kind and
 * the items, and `max_value` for ratings. Its division makes each combination of the groups a part.
 *
 * This refuses what a sketch cannot serve, and names the alternative. The quote's delta and rank are 0. */
MUST_CHECK bool sketch_check(const struct solve_request *request, struct solve_quote *quote,
                             struct fault *fault);

/* Appends a checked request's sketch to `bytes`, in a portable form that every later version reads. The
 * agents' `item_of_name` refers to the request's ground set. Fails only for want of memory, or when stopped.
 */
MUST_CHECK bool sketch_build(const struct solve_request *request, struct cohort cohort,
                             struct solve_control *control, struct buffer *bytes, struct fault *fault);

/* It keeps no pointer into the bytes. */
struct sketch;

/* Refuses bytes that are damaged, or that a later version wrote. */
struct sketch *sketch_unpack(struct span bytes, struct fault *fault);
void sketch_free(struct sketch *sketch);

/* Once, before a job on another ground set. For baskets and ratings, `items` has the job's number for each
 * sketched item, or NO_ITEM. For points it is empty. Any other length is refused as damage. */
MUST_CHECK bool sketch_match(struct sketch *sketch, struct item_list items, struct fault *fault);

/* Once, before any job: keeps only the division's people, and divides them. Refuses if it cannot. */
MUST_CHECK bool sketch_divide(struct sketch *sketch, const struct division *division, struct fault *fault);

/* Can it not tell those people from nobody? That follows from its counts, so it is a figure. */
bool sketch_keeps_nobody(const struct sketch *sketch);

/* As solve_check(), and it refuses a job that the sketch would answer badly. The request's algorithm and
 * privacy are not read. The charge is 0, and the work is that of the whole job. */
MUST_CHECK bool sketch_check_job(const struct sketch *sketch, const struct solve_request *request,
                                 struct solve_quote *quote, struct fault *fault);

/* The same job always gives the same set. */
MUST_CHECK bool sketch_solve(const struct sketch *sketch, const struct solve_request *request,
                             struct solve_control *control, struct selection *selection, struct fault *fault);

/* The agents' mean value for a set of distinct items, from 0 to 1, as the sketch has it; or NaN if that
 * could well be ten points out. It can err either way: a set that was chosen on the same noise raises it, and
 * the cells blur where people are, which lowers it. */
MUST_CHECK bool sketch_estimate(const struct sketch *sketch, const struct objective_spec *objective,
                                struct item_list set, struct solve_control *control, double *mean,
                                struct fault *fault);

/* The synthetic agents, for the parts' means and the loads of a set of which sketch_estimate() gives a mean.
 * `by_group` needs a division by group. */
struct agents sketch_agents(const struct sketch *sketch, bool by_group);

/* Does it know where its people are, and how many? Those of release 1.1 do not. */
bool sketch_has_loads(const struct sketch *sketch);

enum {
    SKETCH_MOST_WARNINGS = 2
};

/* Sentences for the user on what the sketch serves badly. They hold none of its counts. */
struct sketch_warnings {
    size_t count;
    char text[SKETCH_MOST_WARNINGS][400];
};

/* For a checked job. */
void sketch_warn(const struct sketch *sketch, const struct objective_spec *objective,
                 struct sketch_warnings *warnings);

#endif
