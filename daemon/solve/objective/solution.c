#include "solve/objective/solution.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

bool solution_init(struct solution *solution, uint32_t items)
{
    *solution = (struct solution){UNIT_STEP, NEW_ARRAY(double, items), NEW_ARRAY(uint32_t, items), 0};
    return solution->level && solution->support;
}

void solution_release(struct solution *solution)
{
    free(solution->level);
    free(solution->support);
    *solution = (struct solution){0};
}

void solution_clear(struct solution *solution, struct step_size step_size)
{
    while (solution->support_count > 0)
        solution->level[solution->support[--solution->support_count]] = 0;
    solution->step_size = step_size;
}

void solution_set(struct solution *solution, uint32_t item, double level)
{
    if (solution->level[item] == 0 && level > 0)
        solution->support[solution->support_count++] = item;
    if (solution->level[item] > 0 && level == 0) {
        uint32_t at = 0;
        while (solution->support[at] != item)
            at++;
        solution->support[at] = solution->support[--solution->support_count];
    }
    solution->level[item] = level;
}

double level_after_step(struct step_size step_size, double level)
{
    double rounds = step_size.rounds;
    if (step_size.measured)
        return fmin(1, level + (1 - level) / rounds);
    /* Counting in steps lets T of them end at exactly 1. */
    return fmin(1, (round(level * rounds) + 1) / rounds);
}
