/* The exponential mechanism, exact and lazy: a candidate wins with probability proportional to
 * exp(sharpness x its score + its prior).
 *
 * A score from an earlier pick is kept as an upper bound, and is counted afresh only where it could matter.
 * That changes no probability, provided that the caller has the sampler forget a score whenever it could have
 * risen.
 */
#ifndef SOLVE_PRIVACY_SAMPLER_H
#define SOLVE_PRIVACY_SAMPLER_H

#include "solve/privacy/random.h"
#include "solve/privacy/tally.h"

struct contest {
    struct item_list candidates; /* at least one; a dummy has a score of 0 */
    const float *priors;         /* public log-weights, one for each candidate, or NULL */
    struct random *random;
};

#define UNBOUNDED INT64_MAX

struct contender;

struct sampler {
    uint32_t items;
    int64_t *scores;      /* each a bound, or UNBOUNDED */
    int64_t *ceilings;    /* what a forgotten score falls back on: likewise */
    uint64_t *counted_at; /* the last pick at which each score was counted */
    uint64_t *listed_at;  /* the last pick at which each item was a candidate */
    uint64_t now;

    /* Scratch. */
    uint32_t *batch;
    wide_nats *bounds; /* by place among the candidates */
    struct contender *contenders;
    size_t bounds_capacity, contenders_capacity;
};

/* Release it also after a failure. */
MUST_CHECK bool sampler_init(struct sampler *sampler, uint32_t items);
void sampler_release(struct sampler *sampler);

/* Counts every item now. The caller vouches that no later score will be higher. */
MUST_CHECK bool sampler_count_ceilings(struct sampler *sampler, const struct tally *tally);

void sampler_forget(struct sampler *sampler);
void sampler_forget_item(struct sampler *sampler, uint32_t item);

/* A candidate's log-weight by its last counted score. */
wide_nats sampler_weight(const struct sampler *sampler, const struct tally *tally,
                         const struct contest *contest, size_t place);

/* Gives the winner's place among the candidates. Fails as tally_scores() does, and if an item is listed
 * twice.
 */
MUST_CHECK bool sampler_pick(struct sampler *sampler, const struct tally *tally,
                             const struct contest *contest, size_t *winner);

#endif
