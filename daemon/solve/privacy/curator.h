/* The only way from private agents to an algorithm.
 *
 * A curator holds the agents, the budget and the secret randomness. It gives out a size that is public or
 * paid for, noisy counts, and the winners of picks. It calibrates itself, so no sequence of calls, with any
 * arguments, spends more than the budget that it was made with: a mistake in a plan can cost quality, but not
 * privacy.
 *
 * Items are below the ground set's size, and higher numbers are dummies. A call fails for want of memory, or
 * when the job is stopped; after a failure, every pick fails.
 */
#ifndef SOLVE_PRIVACY_CURATOR_H
#define SOLVE_PRIVACY_CURATOR_H

#include "solve/objective/objective.h"
#include "solve/privacy/bins.h"
#include "solve/privacy/calibration.h"
#include "solve/solve.h"

struct curator;

struct pick_request {
    struct item_list candidates; /* distinct, and at least one */
    double sharpness;            /* lambda */
    const float *priors;         /* public log-weights, one for each candidate, or NULL */
};

/* `budget` is what was charged. Of the request, the curator reads the objective and the fields on privacy. */
struct curator *curator_new(const struct solve_request *request, struct amount budget, struct cohort everyone,
                            struct solve_control *control);
void curator_free(struct curator *curator);

/* About how many people there are: the declared guess, the true number where that is public, or else a noisy
 * count for a hundredth of the budget. It is bought once, and only before the curator opens; later, this
 * gives 0. */
double curator_size(struct curator *curator);

/* Buys each bin's people, with noise, for a `share` from 0 to 1 of the epsilon that is left. A share too
 * small to buy anything gives zeros. */
MUST_CHECK bool curator_count(struct curator *curator, const struct bins *bins, double share, double *people);

/* The scale of the noise, in people, that such a count would have now. It is positive and finite. */
double curator_noise(const struct curator *curator, double share);

/* Later counts read only a secret sample, which has each person with about that chance. It saves time, and is
 * given no credit for privacy. */
MUST_CHECK bool curator_thin(struct curator *curator, double kept);

/* Before it opens: keeps a `share` of the epsilon that is left for counts after the picks, or after it is
 * freed. */
void curator_reserve(struct curator *curator, double share);
void curator_free_reserve(struct curator *curator);

/* The terms that curator_open() would set now. */
struct terms curator_terms(const struct curator *curator, struct accounting accounting);

/* Before it opens: read at most so many rows for each person, drawn for each agent alone. */
void curator_limit_rows(struct curator *curator, uint32_t rows);

/* Draws the sample and fills the wallets, once. With `samples`, gains come from the paper's proxy. */
MUST_CHECK bool curator_open(struct curator *curator, struct accounting accounting, uint32_t samples);

/* Empties the solution, which starts with the unit step. Wallets stay as they are. */
MUST_CHECK bool curator_restart(struct curator *curator, struct step_size step_size);

/* Picks a candidate by the agents' gains from raising it one step, and charges them. Once the picks that
 * were paid for are used up, the agents have no more say. */
MUST_CHECK bool curator_pick(struct curator *curator, const struct pick_request *pick, uint32_t *winner);

/* These change the solution, and reveal nothing. Dropping is for the unit step. */
MUST_CHECK bool curator_raise(struct curator *curator, uint32_t item);
MUST_CHECK bool curator_fix(struct curator *curator, uint32_t item);
MUST_CHECK bool curator_drop(struct curator *curator, uint32_t item);
double curator_level(const struct curator *curator, uint32_t item);

#endif
