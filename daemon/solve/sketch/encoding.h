/* What a sketch holds, and its stored form. docs/sketches.md gives the layout, which never changes within a
 * version. */
#ifndef SOLVE_SKETCH_ENCODING_H
#define SOLVE_SKETCH_ENCODING_H

#include "solve/sketch/sketch.h"
#include "solve/survey/region.h"
#include "solve/survey/synthetic.h"

/* A sketch of baskets or ratings has checked itself on two objectives, each at ranks of 1, 3, 9 and so on. */
enum checked_objective {
    CHECKED_ONE_ITEM,   /* a person needs one good item */
    CHECKED_MANY_ITEMS, /* a person gains from several */
    CHECKED_OBJECTIVES,
    CHECKED_RANKS = 7,
};

/* Mean values, as the sketch has them and as they were counted, of the set that it suggests at one rank. */
struct check {
    double estimated, counted;
    double noise; /* the standard deviation of `counted`; it is 1 where nothing was counted */
};

struct sketch {
    enum dataset_kind kind;
    uint32_t items;       /* of the ground set that it was made with */
    struct region region; /* points; of long vectors, only the dimensions */
    struct synthetic people;
    struct check checks[CHECKED_OBJECTIVES][CHECKED_RANKS];

    /* For one job. */
    bool is_matched;        /* its entries are of the job's items */
    bool is_filtered;       /* `people` has only those whom it keeps */
    struct synthetic parts; /* the same people by group, if it divides them so */
};

static inline bool sketch_has_anchors(const struct sketch *sketch)
{
    return sketch->region.dimensions > FRAME_AXES;
}

MUST_CHECK bool sketch_pack(const struct sketch *sketch, struct buffer *bytes);

#endif
