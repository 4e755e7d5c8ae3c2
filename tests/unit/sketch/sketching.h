/* Sketches of test instances. Every step here must succeed. */
#ifndef TESTS_UNIT_SKETCH_SKETCHING_H
#define TESTS_UNIT_SKETCH_SKETCHING_H

#include "solve/sketch/sketch.h"
#include "tests/unit/solve/instance.h"

/* Seeded, and over the objective's ground set. */
struct solve_request request_to_sketch(const struct objective_spec *objective, double epsilon);

/* The caller releases them. */
struct buffer sketch_bytes(const struct solve_request *request, const struct agents *agents);

struct sketch *sketch_of(const struct solve_request *request, const struct agents *agents);

/* For AUTO. */
void sketch_discard(struct sketch **sketch);

#endif
