/* Random small constraints, each with a table of its independent sets worked out from the definition. */
#ifndef TESTS_UNIT_SOLVE_MODEL_H
#define TESTS_UNIT_SOLVE_MODEL_H

#include "tests/unit/solve/instance.h"

enum {
    MODEL_ITEMS = 7,
    MODEL_SETS = 1 << MODEL_ITEMS,
};

enum model_kind {
    MODEL_UNIFORM,
    MODEL_PARTITION,
    MODEL_LAMINAR,
    MODEL_GRAPHIC,
    MODEL_TRANSVERSAL,
    MODEL_INTERSECTION, /* the one that is no matroid */
    MODEL_KINDS
};

struct model {
    struct matroid *matroid;
    bool independent[MODEL_SETS];
};

void model_random(struct model *model, struct random *random, enum model_kind kind);
void model_release(struct model *model);

/* Can no item of `among` join the set? */
bool model_is_maximal(const struct model *model, uint32_t set, uint32_t among);

#endif
