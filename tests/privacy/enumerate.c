#include "tests/privacy/enumerate.h"

#include "base/memory.h"
#include "solve/privacy/curator.h"
#include "solve/privacy/histogram.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/sampler.h"
#include "tests/privacy/defect.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FORCED_COUNT = 9, /* no audited dataset has this size */
    MOST_PICKS = 256,
    MOST_CANDIDATES = 512,
};

#define LAST_CANDIDATE SIZE_MAX

/* The outcome that the draws are forced to have, and what its chance would have been. */
static struct {
    uint32_t kept; /* a bit for each person */
    size_t winners[MOST_PICKS];
    size_t choices[MOST_PICKS];
    uint32_t picks;
    long double log_chance;
    bool sampled;
    double count_cost;
    double counted_share;
    double planned_size;
    double public_size;
    bool bought_size;
    enum neighbours neighbours;
} forced;

struct distribution {
    long double *log_chances; /* of each sequence of picks, in the order in which they were run */
    size_t count, capacity;
};

/* Which sequences are run: all, or so many that the seed draws. */
struct sequences {
    size_t drawn;
    uint64_t seed;
};

__typeof__(poisson_sample) forced_sample WRAPS(poisson_sample);
__typeof__(noisy_count) forced_count WRAPS(noisy_count);
__typeof__(curator_thin) forced_thin WRAPS(curator_thin);
__typeof__(random_subset) forced_subset WRAPS(random_subset);
__typeof__(histogram_count) forced_histogram WRAPS(histogram_count);
__typeof__(curator_size) real_size WRAPPED(curator_size), forced_size WRAPS(curator_size);
__typeof__(sampler_pick) real_pick WRAPPED(sampler_pick), forced_pick WRAPS(sampler_pick);

bool forced_sample(struct random *random, struct cohort everyone, uint64_t rate, struct sample *sample)
{
    (void)random;
    double log_left_out = -ldexp((double)rate, -RATE_BITS), log_kept = log(-expm1(log_left_out));
    *sample = (struct sample){.members = NEW_ARRAY(uint32_t, everyone.count),
                              .counts = NEW_ARRAY(uint32_t, everyone.count)};
    REQUIRE(sample->members && sample->counts && !forced.sampled, "out of memory, or a second sample");
    uint32_t count = 0, bits = forced.kept;
    for (uint32_t at = 0; at < everyone.count; at++) {
        for (uint32_t person = 0; person < cohort_people_at(everyone, at); person++, bits >>= 1) {
            forced.log_chance += bits & 1 ? log_kept : log_left_out;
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

static size_t next_winner(size_t choices)
{
    REQUIRE(forced.picks < MOST_PICKS, "not a tiny private job");
    forced.choices[forced.picks] = choices;
    size_t winner = forced.winners[forced.picks++];
    return winner == LAST_CANDIDATE ? choices - 1 : winner % choices;
}

/* Forced counts read nobody, so they need no sample. */
bool forced_thin(struct curator *curator, double kept)
{
    (void)curator;
    forced.counted_share = fmin(kept, 1);
    return true;
}

/* Counts that ignore the agents, at the most that real ones can cost. The last bin is for nobodies. */
bool forced_histogram(const struct bins *bins, struct cohort everyone, uint64_t rate, struct random *random,
                      struct random *row_random, struct solve_control *control, double *people)
{
    (void)everyone, (void)row_random, (void)control;
    REQUIRE(random, "a count without noise");
    forced.count_cost += ldexp((double)rate, -RATE_BITS) * (forced.neighbours == NEIGHBOURS_REPLACE ? 2 : 1);
    double counted = fmax(forced.planned_size, FORCED_COUNT) * forced.counted_share;
    /* Along a chain, they all gain their whole value from the second set. */
    for (uint32_t bin = 0; bin < bins->count; bin++)
        people[bin] = bins->chain             ? (bin == 1) * counted / (bins->chain->falls ? 2 : 1)
                      : bin + 1 < bins->count ? counted / (bins->count - 1)
                                              : 0;
    return true;
}

/* One agent changes the chance of any given count by a factor of exactly exp(rate). */
int64_t forced_count(struct random *random, uint64_t count, uint64_t rate)
{
    (void)random, (void)count;
    forced.count_cost += ldexp((double)rate, -RATE_BITS);
    forced.bought_size = true;
    return FORCED_COUNT;
}

double forced_size(struct curator *curator)
{
    double size = real_size(curator);
    REQUIRE(!forced.bought_size || size == FORCED_COUNT,
            "the curator gives a size other than the one that it bought");
    REQUIRE(size == FORCED_COUNT || size == forced.public_size,
            "the curator gives a size that is not public");
    return forced.planned_size > 0 ? forced.planned_size : size;
}

static void weigh_afresh(const struct sampler *sampler, const struct tally *tally,
                         const struct contest *contest, wide_nats *weights)
{
    static int64_t scores[MOST_CANDIDATES];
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
    REQUIRE(contest->random && count > 0 && count <= MOST_CANDIDATES, "not a tiny private job");
    /* A real pick leaves the bounds as stale as they would be. */
    if (!real_pick(sampler, tally, contest, winner))
        return false;
    wide_nats weights[MOST_CANDIDATES];
    weigh_afresh(sampler, tally, contest, weights);
    wide_nats best = weights[0];
    for (size_t place = 1; place < count; place++)
        best = weights[place] > best ? weights[place] : best;
    *winner = next_winner(count);
    double total = 0;
    for (size_t place = 0; place < count; place++)
        total += exp((double)(weights[place] - best) / (double)NAT_ONE);
    forced.log_chance += (long double)(weights[*winner] - best) / NAT_ONE - log(total);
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

/* An auction's dummy is the last candidate, and wins most picks. So a drawn sequence takes the last candidate
 * nearly always, never, or something between. */
static void draw_sequence(uint64_t seed, size_t sequence)
{
    struct random random;
    random_seed(&random, seed, sequence);
    uint32_t rarity = 1U << random_below(&random, 7);
    for (size_t pick = 0; pick < MOST_PICKS; pick++)
        forced.winners[pick] = random_below(&random, rarity) ? LAST_CANDIDATE : random_word(&random);
}

static long double log_sum(long double one, long double other)
{
    return fmaxl(one, other) + log1p(exp((double)-fabsl(one - other)));
}

static void add_sample(const struct solve_request *request, struct cohort cohort, job_runner *run,
                       struct sequences sequences, struct distribution *distribution)
{
    size_t sequence = 0;
    memset(forced.winners, 0, sizeof forced.winners);
    do {
        forced.picks = 0;
        forced.counted_share = 1;
        forced.log_chance = forced.count_cost = 0;
        forced.sampled = forced.bought_size = false;
        if (sequences.drawn)
            draw_sequence(sequences.seed, sequence);
        run(request, cohort);
        if (forced.kept == 0) {
            REQUIRE(RESERVE(distribution->log_chances, distribution->capacity, sequence + 1),
                    "out of memory");
            distribution->log_chances[distribution->count++] = -INFINITY;
        }
        REQUIRE(sequence < distribution->count, "which picks are made depends on the sample");
        distribution->log_chances[sequence] = log_sum(distribution->log_chances[sequence], forced.log_chance);
        sequence++;
    } while (sequences.drawn ? sequence < sequences.drawn : next_sequence());
}

static struct distribution distribution_of(const struct solve_request *request, struct cohort cohort,
                                           job_runner *run, struct sequences sequences)
{
    struct distribution distribution = {0};
    forced.neighbours = request->neighbours;
    forced.public_size = (double)(request->neighbours == NEIGHBOURS_REPLACE ? cohort_people(cohort)
                                                                            : request->expected_agents);
    forced.kept = 0;
    do
        add_sample(request, cohort, run, sequences, &distribution);
    while (forced.sampled && ++forced.kept < 1U << cohort_people(cohort));
    double total = 0;
    for (size_t sequence = 0; sequence < distribution.count; sequence++)
        total += exp((double)distribution.log_chances[sequence]);
    REQUIRE(sequences.drawn || fabs(total - 1) < 1e-9, "the chances add up to %.12f", total);
    return distribution;
}

static struct loss loss_over(const struct pair *pair, double planned_size, job_runner *run,
                             struct sequences sequences)
{
    forced.planned_size = planned_size;
    struct distribution one = distribution_of(&pair->request, pair->sides[0], run, sequences);
    struct distribution other = distribution_of(&pair->request, pair->sides[1], run, sequences);
    REQUIRE(one.count == other.count, "which picks are made depends on the data");
    double allowed = exp((double)pair->request.privacy.epsilon / EPSILON_ONE - forced.count_cost);
    double ratio = 0, excess[2] = {0};
    for (size_t sequence = 0; sequence < one.count; sequence++) {
        long double first = one.log_chances[sequence], second = other.log_chances[sequence];
        REQUIRE(isfinite(first) && isfinite(second), "a sequence has no chance");
        ratio = fmax(ratio, fabs((double)(first - second)));
        excess[0] += fmax(0, exp((double)first) - allowed * exp((double)second));
        excess[1] += fmax(0, exp((double)second) - allowed * exp((double)first));
    }
    free(one.log_chances);
    free(other.log_chances);
    return (struct loss){ratio + forced.count_cost, fmax(excess[0], excess[1]), forced.picks,
                         forced.count_cost};
}

struct loss enumerate_loss(const struct pair *pair, double planned_size, job_runner *run)
{
    return loss_over(pair, planned_size, run, (struct sequences){0});
}

struct loss loss_on_drawn_sequences(const struct pair *pair, double planned_size, job_runner *run,
                                    size_t sequences)
{
    return loss_over(pair, planned_size, run, (struct sequences){sequences, pair->request.seed});
}
