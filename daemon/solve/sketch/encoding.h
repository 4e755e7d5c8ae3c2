/* What a sketch holds, and its stored form, which never changes within a version. Numbers are little-endian,
 * a word has 32 bits, and a double is IEEE 754's. In order:
 *
 * - "HPSK", and four words: the version, the kind, the items of the ground set, and the n synthetic agents.
 * - For points, two words: the dimensions, and 1 if they are latitude and longitude. Then doubles: the
 *   region's centre and half-widths, unless there are over three dimensions, and each agent's coordinates.
 * - For the others, words: the number of entries, where each agent's end, and each one's item. For ratings,
 *   then a double for each entry.
 * - A word for each agent: its share of the people, where 2^30 is everyone.
 * - From version 2, a double: the noisy number of people. For points, 16 bits for each agent: 2^15 + 8 log2
 *   of its width. For the others, a `struct check` for each of seven ranks of two objectives.
 * - From version 3, a double: the scale of the last count's noise. A word: the number of runs. Then a word
 *   for each run's end, and a double for each one's people. Agent a in combination c has the number
 *   c (n + 1) + a, where a = n is those outside the frame. A run starts at the end of the one before.
 * - The 16-byte BLAKE2b of all that comes before.
 */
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
    bool keeps_nobody;      /* as far as it can tell, so that `people` lie as everyone does */
    struct synthetic parts; /* the same people by group, if it divides them so */
};

static inline bool sketch_has_anchors(const struct sketch *sketch)
{
    return sketch->region.dimensions > FRAME_AXES;
}

MUST_CHECK bool sketch_pack(const struct sketch *sketch, struct buffer *bytes);

#endif
