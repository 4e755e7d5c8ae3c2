/* Sketches: a noisy summary of a dataset that is paid for once, and on which any number of jobs then run.
 *
 * sketch_build() is the only function here that is given agents, and it reads them through a curator. All the
 * rest works on the stored bytes, so it is private at no further cost. docs/sketches.md has the proof.
 */
#ifndef SOLVE_SKETCH_SKETCH_H
#define SOLVE_SKETCH_SKETCH_H

#include "base/buffer.h"
#include "solve/network/network.h"
#include "solve/solve.h"

/* Everything here is public, and the caller owns every pointer. */
struct sketch_request {
    enum dataset_kind kind;
    uint32_t items; /* of the ground set */

    uint32_t dimensions;           /* points */
    const double *coordinates;     /* points: `dimensions` finite numbers for each item */
    bool geographic;               /* points: they are latitude and longitude */
    double max_value;              /* ratings: positive and finite */
    const struct network *network; /* places: that the cells are to follow, or NULL */
    uint32_t combinations; /* points: of the dataset's groups, which are then the agents' parts; or 0 */

    bool without_privacy; /* public datasets only */
    int64_t epsilon;
    enum neighbours neighbours;

    bool seeded; /* public datasets only */
    uint64_t seed;
};

/* Refuses what a sketch cannot serve, and names the alternative. The quote's delta and rank are 0. */
MUST_CHECK bool sketch_check(const struct sketch_request *request, struct solve_quote *quote,
                             struct fault *fault);

/* Appends a checked request's sketch to `bytes`, in a portable form that every later version reads. The
 * agents' `item_of_name` refers to the request's ground set. With NULL for `agents` it gives the sketch of an
 * empty dataset. Fails only for want of memory, or when stopped. */
MUST_CHECK bool sketch_build(const struct sketch_request *request, const struct agents *agents,
                             struct solve_control *control, struct buffer *bytes, struct fault *fault);

/* It keeps no pointer into the bytes. */
struct sketch;

/* Refuses bytes that are damaged, or that a later version wrote. */
struct sketch *sketch_unpack(struct span bytes, struct fault *fault);
void sketch_free(struct sketch *sketch);

/* Once, before any job: keeps only the division's people, and divides them. Refuses if it cannot. */
MUST_CHECK bool sketch_divide(struct sketch *sketch, const struct division *division, struct fault *fault);

struct sketch_job {
    const struct sketch *sketch;
    /* Its algorithm and its privacy are not read. */
    const struct solve_request *request;
    /* Baskets and ratings: for each of the job's items, its number in the sketch's ground set, or NO_ITEM.
     * NULL if the two ground sets are the same. */
    const uint32_t *sketched_item;
};

/* As solve_check(), and it refuses a job that the sketch would answer badly. The charge is 0, and the work is
 * that of the whole job. */
MUST_CHECK bool sketch_check_job(const struct sketch_job *job, struct solve_quote *quote,
                                 struct fault *fault);

/* The same job always gives the same set. `estimated_mean` may be NULL. It can err either way: the set was
 * chosen on the same noise, which raises it, and the cells blur where people are, which lowers it. */
MUST_CHECK bool sketch_solve(const struct sketch_job *job, struct solve_control *control,
                             struct selection *selection, double *estimated_mean, struct fault *fault);

/* The agents' mean value for a set of distinct items, from 0 to 1, as the sketch has it; or NaN if that
 * could well be ten points out. Of the job's request it reads only the objective. */
MUST_CHECK bool sketch_estimate(const struct sketch_job *job, struct item_list set,
                                struct solve_control *control, double *mean, struct fault *fault);

/* As solve_part_means(), for a job of which sketch_estimate() gives a mean. */
MUST_CHECK bool sketch_part_means(const struct sketch_job *job, struct item_list set,
                                  struct solve_control *control, struct part_mean *means,
                                  struct fault *fault);

/* Does it know where its people are, and how many? Those of release 1.1 do not. */
bool sketch_has_loads(const struct sketch *sketch);

/* As solve_loads(), for a sketch that has them. */
MUST_CHECK bool sketch_loads(const struct sketch_job *job, struct item_list set,
                             struct solve_control *control, double *loads, struct fault *fault);

enum {
    SKETCH_MOST_WARNINGS = 2
};

/* Sentences for the user on what the sketch serves badly. They hold none of its counts. */
struct sketch_warnings {
    size_t count;
    char text[SKETCH_MOST_WARNINGS][400];
};

/* For a checked job. */
void sketch_warn(const struct sketch_job *job, struct sketch_warnings *warnings);

#endif
