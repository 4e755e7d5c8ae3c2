/* How far each item lies from the items chosen so far. It reads the ground set and the picks, both public. */
#ifndef SOLVE_ALGORITHM_SPACING_H
#define SOLVE_ALGORITHM_SPACING_H

#include "solve/algorithm/run.h"

struct spacing_entry;

struct spacing {
    const struct objective_spec *spec;
    double *embedded;
    struct spacing_entry *entries;
    uint32_t *chosen;
    uint32_t chosen_count;
};

/* For an objective on points. Release it also after a failure. */
MUST_CHECK bool spacing_init(struct spacing *spacing, const struct objective_spec *spec);
void spacing_release(struct spacing *spacing);

/* Catches up with the run's set and its included items. */
void spacing_follow(struct spacing *spacing, const struct run *run);

/* The logarithm of the distance, in reaches, from an item to the nearest other chosen item. It is finite, and
 * large where there is none. */
double spacing_log_gap(const struct spacing *spacing, uint32_t item);

#endif
