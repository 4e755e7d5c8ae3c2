/* The only way from private agents to an algorithm.
 *
 * A door holds the agents, the budget and the secret randomness. It gives out a size that is public or paid
 * for, and the winners of picks. It calibrates itself, so no sequence of calls, with any arguments, spends
 * more than the budget that it was made with: a mistake in a plan can cost quality, but not privacy.
 *
 * Items are below the ground set's size, and higher numbers are dummies. A call fails for want of memory, or
 * when the job is stopped; after a failure, every pick fails.
 */
#ifndef SOLVE_PRIVACY_DOOR_H
#define SOLVE_PRIVACY_DOOR_H

#include "solve/objective/objective.h"
#include "solve/privacy/calibration.h"
#include "solve/solve.h"

struct door;

struct ballot {
    struct item_list candidates; /* distinct, and at least one */
    double sharpness;            /* lambda */
    const float *priors;         /* public log-weights, one for each candidate, or NULL */
};

/* `budget` is what was charged. Of the request, the door reads the objective and the fields on privacy. */
struct door *door_new(const struct solve_request *request, struct amount budget, struct crowd everyone,
                      struct solve_control *control);
void door_free(struct door *door);

/* About how many agents there are: the declared guess, the true number where that is public, or else a noisy
 * count for a hundredth of the budget. It is bought once, and only before the door opens; later, this gives
 * 0. */
double door_size(struct door *door);

/* The terms that door_open() would set now. */
struct terms door_terms(const struct door *door, struct wish wish);

/* Draws the sample and fills the wallets, once. With `samples`, gains come from the paper's proxy. */
MUST_CHECK bool door_open(struct door *door, struct wish wish, uint32_t samples);

/* Empties the solution, which starts with the whole stride. Wallets stay as they are. */
MUST_CHECK bool door_restart(struct door *door, struct stride stride);

/* Picks a candidate by the agents' gains from raising it one stride, and charges them. Once the picks that
 * were paid for are used up, the agents have no more say. */
MUST_CHECK bool door_pick(struct door *door, const struct ballot *ballot, uint32_t *winner);

/* These change the solution, and reveal nothing. Dropping is for the whole stride. */
MUST_CHECK bool door_raise(struct door *door, uint32_t item);
MUST_CHECK bool door_fix(struct door *door, uint32_t item);
MUST_CHECK bool door_drop(struct door *door, uint32_t item);
double door_level(const struct door *door, uint32_t item);

/* For a job without privacy, the total gain from raising an item, in gain units. Fails for any other. */
MUST_CHECK bool door_public_gain(struct door *door, uint32_t item, int64_t *gain);

#endif
