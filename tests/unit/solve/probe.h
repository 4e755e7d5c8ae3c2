/* An objective opened directly, as only a test may, with each row's gain laid out in an array. */
#ifndef TESTS_UNIT_SOLVE_PROBE_H
#define TESTS_UNIT_SOLVE_PROBE_H

#include "tests/unit/solve/instance.h"

/* It points into itself, so it must not be moved. */
struct probe {
    struct solution solution;
    struct objective *objective;
    uint32_t count;
    int32_t *gains; /* by place in the cohort */
    bool *reported;
};

/* With `samples`, the proxy, whose thresholds are the same each time. */
void probe_open(struct probe *probe, const struct objective_spec *spec, struct cohort cohort,
                struct step_size step_size, uint32_t samples);
void probe_release(struct probe *probe);

void probe_move(struct probe *probe, uint32_t item, double level);

/* Fails the test if a row is reported twice. Valid until the next call. */
const int32_t *probe_gains(struct probe *probe, uint32_t item);

#endif
