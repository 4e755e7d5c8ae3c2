#include "tests/privacy/enumerate.h"

#include "base/memory.h"
#include "solve/privacy/curator.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/sampler.h"
#include "tests/privacy/defect.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>

enum {
    FORCED_COUNT = 9, /* no audited dataset has this size */
    MOST_PICKS = 32,
    MOST_CANDIDATES = 512,
};

/* The outcome that the draws are forced to have, and what its chance would have been. */
static struct {
    uint32_t kept; /* a bit for each person */
    size_t winners[MOST_PICKS];
    size_t choices[MOST_PICKS];
    uint32_t picks;
    double chance;
    bool sampled;
    double count_cost;
    double planned_size;
    double public_size;
} forced;

struct distribution {
    double *chances; /* of each sequence of picks, in the order of enumeration */
    size_t count, capacity;
};

__typeof__(poisson_sample) forced_sample WRAPS(poisson_sample);
__typeof__(noisy_count) forced_count WRAPS(noisy_count);
__typeof__(noisy_gains) forced_gains WRAPS(noisy_gains);
__typeof__(random_subset) forced_subset WRAPS(random_subset);
__typeof__(curator_size) real_size WRAPPED(curator_size), forced_size WRAPS(curator_size);
__typeof__(sampler_pick) real_pick WRAPPED(sampler_pick), forced_pick WRAPS(sampler_pick);

bool forced_sample(struct random *random, struct cohort everyone, uint64_t rate, struct sample *sample)
{
    (void)random;
    double left_out = exp(-ldexp((double)rate, -RATE_BITS));
    *sample = (struct sample){.members = NEW_ARRAY(uint32_t, everyone.count),
                              .counts = NEW_ARRAY(uint32_t, everyone.count)};
    REQUIRE(sample->members && sample->counts && !forced.sampled, "out of memory, or a second sample");
    uint32_t count = 0, bits = forced.kept;
    for (uint32_t at = 0; at < everyone.count; at++) {
        for (uint32_t person = 0; person < cohort_people_at(everyone, at); person++, bits >>= 1) {
            forced.chance *= bits & 1 ? 1 - left_out : left_out;
            sample->counts[count] += bits & 1;
        }
        if (sample->counts[count] > 0)
            sample->members[count++] = cohort_member(everyone, at);
    }
    forced.sampled = true;
    sample->cohort = (struct cohort){everyone.agents, sample->members, count,
                                     cohort_is_counted(everyone) ? sample->counts : NULL};
    return true;
}

/* The bound must hold for each draw of an agent's rows, so one will do. */
bool forced_subset(struct random *random, uint32_t bound, uint32_t count, uint32_t *chosen)
{
    (void)random;
    for (uint32_t at = 0; at < count; at++)
        chosen[at] = bound - 1 - at;
    return true;
}

/* Only the sign of a comparison is used, so it is a pick between two. */
wide_int forced_gains(struct random *random, int64_t sum, uint64_t rate)
{
    (void)random;
    REQUIRE(forced.picks < MOST_PICKS, "not a tiny private job");
    double step = ldexp((double)rate, -NAT_BITS), edge = 1 + exp(-step);
    double positive = sum > 0 ? 1 - exp(-step * (double)sum) / edge : exp(step * (double)(sum - 1)) / edge;
    forced.choices[forced.picks] = 2;
    size_t is_positive = forced.winners[forced.picks++];
    forced.chance *= is_positive ? positive : 1 - positive;
    return (wide_int)is_positive;
}

/* One agent changes the chance of any given count by a factor of exactly exp(rate). */
int64_t forced_count(struct random *random, uint64_t count, uint64_t rate)
{
    (void)random, (void)count;
    forced.count_cost += ldexp((double)rate, -RATE_BITS);
    return FORCED_COUNT;
}

double forced_size(struct curator *curator)
{
    double size = real_size(curator);
    REQUIRE(forced.count_cost == 0 || size == FORCED_COUNT,
            "the curator gives a size other than the one that it bought");
    REQUIRE(size == FORCED_COUNT || size == forced.public_size,
            "the curator gives a size that is not public");
    return forced.planned_size > 0 ? forced.planned_size : size;
}

static void weigh_afresh(const struct sampler *sampler, const struct tally *tally,
                         const struct contest *contest, wide_nats *weights)
{
    static _Atomic int64_t scores[MOST_CANDIDATES];
    struct sampler fresh = *sampler;
    fresh.scores = scores;
    for (size_t place = 0; place < contest->candidates.count; place++) {
        const uint32_t *item = &contest->candidates.items[place];
        REQUIRE(*item >= sampler->items || tally_scores(tally, (struct item_list){item, 1}, scores),
                "no scores");
        weights[place] = sampler_weight(&fresh, tally, contest, place);
        REQUIRE(weights[place] <= sampler_weight(sampler, tally, contest, place),
                "a bound is below its score");
    }
}

bool forced_pick(struct sampler *sampler, const struct tally *tally, const struct contest *contest,
                 size_t *winner)
{
    size_t count = contest->candidates.count;
    REQUIRE(contest->random && forced.picks < MOST_PICKS && count <= MOST_CANDIDATES,
            "not a tiny private job");
    /* The real search for the best leaves the bounds as stale as they can be. */
    if (!real_pick(sampler, tally, &(struct contest){contest->candidates, contest->priors, NULL}, winner))
        return false;
    wide_nats weights[MOST_CANDIDATES];
    weigh_afresh(sampler, tally, contest, weights);
    forced.choices[forced.picks] = count;
    *winner = forced.winners[forced.picks++];
    double total = 0;
    for (size_t place = 0; place < count; place++)
        total += exp((double)(weights[place] - weights[*winner]) / (double)NAT_ONE);
    forced.chance /= total;
    return true;
}

/* Counts up like an odometer. It ends with every winner at 0 again. */
static bool next_sequence(void)
{
    for (uint32_t pick = forced.picks; pick-- > 0;) {
        if (++forced.winners[pick] < forced.choices[pick])
            return true;
        forced.winners[pick] = 0;
    }
    return false;
}

static void add_sample(const struct solve_request *request, struct cohort cohort, job_runner *run,
                       struct distribution *distribution)
{
    size_t sequence = 0;
    do {
        forced.picks = 0;
        forced.chance = 1;
        forced.count_cost = 0;
        forced.sampled = false;
        run(request, cohort);
        if (forced.kept == 0) {
            REQUIRE(RESERVE(distribution->chances, distribution->capacity, sequence + 1), "out of memory");
            distribution->chances[distribution->count++] = 0;
        }
        REQUIRE(sequence < distribution->count, "which picks are made depends on the sample");
        distribution->chances[sequence++] += forced.chance;
    } while (next_sequence());
}

static struct distribution distribution_of(const struct solve_request *request, struct cohort cohort,
                                           job_runner *run)
{
    struct distribution distribution = {0};
    forced.public_size = (double)(request->neighbours == NEIGHBOURS_REPLACE ? cohort_people(cohort)
                                                                            : request->expected_agents);
    forced.kept = 0;
    do
        add_sample(request, cohort, run, &distribution);
    while (forced.sampled && ++forced.kept < 1U << cohort_people(cohort));
    double total = 0;
    for (size_t sequence = 0; sequence < distribution.count; sequence++)
        total += distribution.chances[sequence];
    REQUIRE(fabs(total - 1) < 1e-9, "the chances add up to %.12f", total);
    return distribution;
}

struct loss enumerate_loss(const struct pair *pair, double planned_size, job_runner *run)
{
    forced.planned_size = planned_size;
    struct distribution one = distribution_of(&pair->request, pair->sides[0], run);
    struct distribution other = distribution_of(&pair->request, pair->sides[1], run);
    REQUIRE(one.count == other.count, "which picks are made depends on the data");
    double allowed = exp((double)pair->request.privacy.epsilon / EPSILON_ONE - forced.count_cost);
    double ratio = 0, excess[2] = {0};
    for (size_t sequence = 0; sequence < one.count; sequence++) {
        double first = one.chances[sequence], second = other.chances[sequence];
        ratio = fmax(ratio, fabs(log(first / second)));
        excess[0] += fmax(0, first - allowed * second);
        excess[1] += fmax(0, second - allowed * first);
    }
    free(one.chances);
    free(other.chances);
    return (struct loss){ratio + forced.count_cost, fmax(excess[0], excess[1]), forced.picks};
}
