/* A census is a noisy measure of all that is stored of the agents, so that a job's slot can follow from it.
 *
 * Each agent is in one class of length, whatever its count or its weight. One person therefore changes one
 * class by at most 1, or two classes if replaced, however long their own rows are.
 */
#ifndef SOLVE_PRIVACY_CENSUS_H
#define SOLVE_PRIVACY_CENSUS_H

#include "solve/agents.h"
#include "solve/privacy/random.h"
#include "solve/request.h"

/* The part of a job's epsilon that its census takes. */
int64_t census_price(int64_t epsilon);

/* A class with fewer agents than this is lost in the noise, and counts as empty. */
double census_threshold(int64_t price, enum neighbours neighbours);

struct census census_take(const uint32_t agents_by_length[LENGTH_CLASSES], int64_t price,
                          enum neighbours neighbours, struct random *random);

#endif
