/* A figure: the people's mean value for a public set, with noise, and a 95% interval for it. For the same
 * charge it can set that beside a baseline, and divide the people into parts.
 *
 * A release is epsilon-private with delta = 0, whatever the objective reports. docs/privacy.md has the proof.
 */
#ifndef SOLVE_PRIVACY_FIGURE_H
#define SOLVE_PRIVACY_FIGURE_H

#include "solve/objective/objective.h"
#include "solve/privacy/interval.h"

enum figure_parts {
    FIGURE_WHOLE,
    FIGURE_BY_ITEM, /* points: the nearest item of the set, and last a part for those who have none in reach
                     */
    FIGURE_BY_PART, /* of the division; by area, last a part for those who are in none */
};

struct figure_request {
    const struct objective_spec *objective;
    struct item_list set; /* ascending */
    int64_t epsilon;      /* what was charged */
    enum neighbours neighbours;
    bool weighted; /* as the dataset was declared, whatever its rows hold */
    bool seeded;   /* public datasets only */
    uint64_t seed;

    struct item_list baseline; /* ascending; no array at all if there is none */
    enum figure_parts by;
    const struct division *division;
};

/* Of everyone, or of one part. Means are over the people's total weight. */
struct figure {
    struct interval mean, baseline, change;
    struct interval weight;
    uint64_t
        agents; /* noisy, unless the neighbours make it public; of a part or under a filter, their weight */
};

#define FIGURE_OF_NOTHING ((struct figure){{0.5, 0, 1}, {0.5, 0, 1}, {0, -1, 1}, {0, 0, MOST_PEOPLE}, 0})

uint32_t figure_part_count(const struct figure_request *request);

/* `parts` is NULL, or has room for them all. Fails for want of memory, or once `stop` is set. */
MUST_CHECK bool figure_release(const struct figure_request *request, struct cohort everyone,
                               const atomic_bool *stop, struct figure *whole, struct figure *parts);

#endif
