/* The time and memory that a job on private agents is expected to take at most, from public facts alone.
 *
 * A cost covers the request itself, one agent at the limits of what is read of anybody, and a given number of
 * typical agents, loaded from a cold cache. No public fact says whether the agents are typical, so whoever
 * relies on a cost must also survive a job that exceeds it. docs/timing.md has the measurements.
 */
#ifndef SOLVE_COST_H
#define SOLVE_COST_H

#include "solve/solve.h"

struct growth {
    double fixed;
    double each_agent;   /* to be loaded and counted */
    double each_sampled; /* to be read by the picks */
};

struct cost {
    struct growth seconds; /* of one core of this machine */
    struct growth bytes;
    double most_sampled;
    double heaviest_seconds; /* the part of the fixed time that is for one agent at the limits */
};

/* How many times as long this build takes on this machine as the constants in cost.c say. It uses a few
 * milliseconds of processor time, and other load hardly moves it. */
double cost_measure_slowness(void);

/* A quote without picks is for one pass over the agents, which values a set of `rank` items. */
struct cost cost_of(const struct objective_spec *objective, const struct solve_quote *quote, double slowness);
double cost_seconds(const struct cost *cost, double agents);
double cost_bytes(const struct cost *cost, double agents);

#endif
