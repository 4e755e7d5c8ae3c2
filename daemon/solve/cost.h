/* The time and memory that work on private agents is expected to take, from what is public or paid for.
 *
 * The agents are taken to be of the census's mean length, and to be loaded from a cold cache. Nothing public
 * says how hard they make a pick, so whoever relies on a cost must also survive a job that exceeds it.
 * bench/timing.py measures how well it holds.
 */
#ifndef SOLVE_COST_H
#define SOLVE_COST_H

#include "solve/solve.h"

struct cost {
    const struct objective_spec *objective;
    uint32_t rank;
    double slowness; /* of this machine */
    bool is_plain;   /* the rows are known to be points with no ids, counts or weights */
    bool has_counts; /* likewise; an agent is then read if any of its people is */
};

/* How many times as long this build takes on this machine as the solver's figures say. It uses a few
 * milliseconds of processor time, and other load hardly moves it. */
double cost_measure_slowness(void);

/* For agents of whom only the number is known. */
struct census cost_usual_size(const struct cost *cost, double agents);

/* Of one core. The first includes the second, which is for one more agent at the limits of what is read. */
double cost_seconds(const struct cost *cost, const struct workload *work, struct census size);
double cost_worst_agent_seconds(const struct cost *cost, const struct workload *work);

double cost_bytes(const struct cost *cost, const struct workload *work, struct census size);

#endif
