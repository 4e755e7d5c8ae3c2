/* A slot is the stretch of time behind which a job's reading of agents is hidden.
 *
 * Its length follows from public facts, and from what the job has paid for: its census and its plan. Work
 * that overruns doubles it. That depends on the data, so the time taken is first stretched by a secret factor
 * from 1 to 2. Work that takes T or T + d then has chances of any length that differ by at most log2(1 + d /
 * T).
 */
#ifndef JOBS_SLOT_H
#define JOBS_SLOT_H

#include "solve/cost.h"

/* For the commits that start a job, and for the system's own delays. */
#define SHORTEST_SLOT_SECONDS 0.2

double slot_seconds(const struct cost *cost, const struct workload *work, struct census size);

/* What is added after the slot for work that read no agents, and took so much of the processor's time. */
double slot_search_seconds(double taken);

/* Uniform from 0 to 1. */
double slot_secret_chance(void);

/* `seconds`, doubled until they cover the stretched time. */
double slot_covering(double seconds, double taken, double chance);

#endif
