/* Among long vectors, cells of space are nearly all empty. So people are counted at the nearest of some
 * public items, the "anchors", and a cell is a run of anchors that lie together. */
#ifndef SOLVE_SURVEY_ANCHORS_H
#define SOLVE_SURVEY_ANCHORS_H

#include "solve/request.h"
#include "solve/survey/synthetic.h"

struct anchors {
    struct objective_spec spec; /* `facility` on the anchors. Whoever is beyond its reach is at none */
    double *embedded;
    uint32_t *order; /* in which each cell is a run */
};

/* How many of so many items become anchors. */
uint32_t anchors_among(uint32_t items, uint32_t dimensions);

/* With a reach of 0, it becomes the usual distance between two anchors. Release them also after a failure. */
MUST_CHECK bool anchors_init(struct anchors *anchors, const struct objective_spec *items);
void anchors_release(struct anchors *anchors);

/* Reorders a run of two or more into two runs, and gives the length of the first; 0 for want of memory. */
uint32_t anchors_split(struct anchors *anchors, uint32_t first, uint32_t count);

/* About what share of its gain over a random set a job loses if people are taken to stand at their anchors,
 * which these points are. It is NaN if there are none. Fails for want of memory. */
MUST_CHECK bool anchors_loss(const struct synthetic *points, const struct objective_spec *objective,
                             struct item_list included, uint32_t picks, double *loss);

/* What to search in place of a job on points. At anchors and under l2 it has one more axis, which holds the
 * people as far from the items as they are from their anchors. Zero it first. */
struct lifted {
    struct objective_spec objective;
    struct agents agents;
    double *coordinates;
};

MUST_CHECK bool anchors_lift(struct lifted *lifted, const struct synthetic *points,
                             const struct solve_request *request);
void lifted_release(struct lifted *lifted);

#endif
