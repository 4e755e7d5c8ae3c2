/* What a sketch holds, and its stored form. docs/sketches.md gives the layout, which never changes within a
 * version. */
#ifndef SOLVE_SKETCH_ENCODING_H
#define SOLVE_SKETCH_ENCODING_H

#include "solve/sketch/sketch.h"
#include "solve/survey/region.h"
#include "solve/survey/synthetic.h"

struct sketch {
    enum dataset_kind kind;
    uint32_t items;       /* of the ground set that it was made with */
    struct region region; /* points */
    struct synthetic people;
};

MUST_CHECK bool sketch_pack(const struct sketch *sketch, struct buffer *bytes);

#endif
