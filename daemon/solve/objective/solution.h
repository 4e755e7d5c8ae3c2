/* The solution under construction: a level from 0 to 1 for each item (the paper's y). It is public. */
#ifndef SOLVE_OBJECTIVE_SOLUTION_H
#define SOLVE_OBJECTIVE_SOLUTION_H

#include "base/attributes.h"

#include <stdbool.h>
#include <stdint.h>

/* How far one pick raises an item. */
struct step_size {
    uint32_t rounds; /* T: a pick adds 1/T, so with 1 every level is 0 or 1 */
    bool measured;   /* a pick adds (1 - level)/T instead */
};

#define UNIT_STEP ((struct step_size){.rounds = 1})

struct solution {
    struct step_size step_size;
    double *level;
    uint32_t *support; /* the items above 0 */
    uint32_t support_count;
};

/* Starts empty, with the unit step. Release it also after a failure. */
MUST_CHECK bool solution_init(struct solution *solution, uint32_t items);
void solution_release(struct solution *solution);

void solution_clear(struct solution *solution, struct step_size step_size);
void solution_set(struct solution *solution, uint32_t item, double level);

/* The level after one more pick of an item at `level`. */
double level_after_step(struct step_size step_size, double level);

#endif
