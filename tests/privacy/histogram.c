/* The audit of noisy counts, in two halves.
 *
 * Under two-sided geometric noise, the largest log-ratio between neighbours is exactly the rate times the L1
 * distance between their exact masses. The first half works that out for every count that real sketches and
 * real runs of `auto` buy, and adds what is left for picks. The second checks that the noise has that
 * distribution.
 */
#include "solve/privacy/histogram.h"

#include "base/memory.h"
#include "solve/privacy/calibration.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/wallets.h"
#include "tests/privacy/defect.h"
#include "tests/unit/sketch/sketching.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    AGENTS = 12,
    ITEM_COUNT = 9,
};

enum breakage {
    INTACT,
    MASS_FOR_EACH_ROW,
    MASS_FOR_EACH_SET,
    ANCHORS_MIXED_UP,
    REPLACE_IGNORED,
    COUNTS_UNPAID,
    NOISE_ONE_SIDED,
    NOISE_HALVED,
    BREAKAGE_COUNT
};

static const char *const BREAKAGE_NAMES[BREAKAGE_COUNT] = {"no defect",
                                                           "a whole mass for each row",
                                                           "a whole mass for each set of a chain",
                                                           "each row at the next row's anchor",
                                                           "replace taken as add-remove",
                                                           "counts not paid for",
                                                           "one-sided noise",
                                                           "half the noise"};

static enum breakage breakage;

/* What one run has cost, between the agents that it was given and `neighbour`. */
static struct {
    const struct agents *neighbour;
    int64_t charge;
    double counts;
    double calibrated;
    uint32_t chains, anchored;
    double picks; /* the epsilon that the picks were calibrated to, which the other audits hold them to */
} spent;

__typeof__(histogram_count) real_count WRAPPED(histogram_count), audited_count WRAPS(histogram_count);
__typeof__(histogram_rate) real_rate WRAPPED(histogram_rate), broken_rate WRAPS(histogram_rate);
__typeof__(bins_fill) real_fill WRAPPED(bins_fill), broken_fill WRAPS(bins_fill);
__typeof__(noisy_gains) real_noise WRAPPED(noisy_gains), broken_noise WRAPS(noisy_gains);
__typeof__(calibrate) real_calibrate WRAPPED(calibrate), audited_calibrate WRAPS(calibrate);
__typeof__(wallets_open) real_open WRAPPED(wallets_open), audited_open WRAPS(wallets_open);

uint64_t broken_rate(int64_t epsilon, enum neighbours neighbours)
{
    /* The last count takes all that is left, which would be the whole charge if no other had been paid for.
     */
    if (breakage == COUNTS_UNPAID && epsilon > spent.charge / 2)
        epsilon = spent.charge;
    return real_rate(epsilon, breakage == REPLACE_IGNORED ? NEIGHBOURS_ADD_REMOVE : neighbours);
}

bool broken_fill(const struct bins *bins, const struct voters *voters, struct solve_control *control,
                 int64_t *masses)
{
    for (uint32_t at = 0; breakage == MASS_FOR_EACH_ROW && voters->list && at < voters->rows.count; at++)
        voters->list[at].rows = 1;
    if (breakage == ANCHORS_MIXED_UP && bins->anchors) {
        uint32_t next[AGENTS * MOST_ROWS_READ];
        struct voters mixed = *voters;
        for (uint32_t at = 0; at < voters->rows.count; at++)
            next[at] = cohort_member(voters->rows, (at + 1) % voters->rows.count ? at + 1 : at);
        mixed.rows.members = next;
        return real_fill(bins, &mixed, control, masses);
    }
    if (breakage != MASS_FOR_EACH_SET || !bins->chain)
        return real_fill(bins, voters, control, masses);
    for (uint32_t set = 0; set < bins->chain->count; set++) {
        struct chain_bins alone = {bins->chain->objective, &bins->chain->sets[set], 1, false};
        int64_t parts[2] = {0};
        REQUIRE(real_fill(&(struct bins){2, .chain = &alone}, voters, control, parts), "no masses");
        masses[set] = parts[0];
    }
    return true;
}

/* No agent here has so many rows that a draw of them is read, and no mass has more bits than a double. */
static double *exact_people(const struct bins *bins, struct cohort cohort)
{
    double *people = NEW_ARRAY(double, bins->count);
    AUTO_FREE int64_t *masses = NEW_ARRAY(int64_t, bins->count);
    AUTO(voters_release) struct voters voters;
    struct reading_limits limits = {MOST_ROWS_READ, MOST_ROWS_READ, MOST_ENTRIES_READ};
    REQUIRE(people && masses && voters_draw(&voters, cohort, KIND_POINTS, limits, NULL) &&
                broken_fill(bins, &voters, &(struct solve_control){0}, masses),
            "no counts");
    for (uint32_t bin = 0; bin < bins->count; bin++)
        people[bin] = (double)masses[bin] / PERSON_MASS;
    return people;
}

wide_int broken_noise(struct random *random, int64_t sum, uint64_t rate)
{
    wide_int noise = real_noise(random, 0, breakage == NOISE_HALVED ? 2 * rate : rate);
    return sum + (breakage == NOISE_ONE_SIDED && noise < 0 ? -noise : noise);
}

bool audited_count(const struct bins *bins, struct cohort everyone, uint64_t rate, struct random *random,
                   struct random *row_random, struct solve_control *control, double *people)
{
    REQUIRE(random, "a private count had no noise");
    /* The neighbour's anchors are found afresh, and the run's own are as the curator remembers them. */
    AUTO(nearest_release) struct nearest_memo memo = {0};
    struct bins afresh = *bins;
    afresh.memo = &memo;
    /* A sample of both sides can be drawn with the same coins, which leaves them no further apart. */
    AUTO_FREE double *own = exact_people(bins, cohort_of(everyone.agents)),
                     *other = exact_people(&afresh, cohort_of(spent.neighbour));
    for (uint32_t bin = 0; bin < bins->count; bin++)
        spent.counts += ldexp((double)rate, -RATE_BITS) * fabs(own[bin] - other[bin]);
    spent.chains += bins->chain != NULL;
    spent.anchored += bins->anchors != NULL;
    return real_count(bins, everyone, rate, random, row_random, control, people);
}

struct terms audited_calibrate(struct accounting accounting, struct amount budget, enum neighbours neighbours)
{
    spent.calibrated = (double)budget.epsilon / EPSILON_ONE;
    return real_calibrate(accounting, budget, neighbours);
}

bool audited_open(struct wallets *wallets, const struct terms *terms, const struct voters *voters,
                  const uint32_t *order)
{
    spent.picks = spent.calibrated;
    return real_open(wallets, terms, voters, order);
}

/* Two datasets over one instance that differ in one person: its last agent, or one of that agent's count. */
struct neighbouring {
    struct instance instance;
    uint32_t counts[2][AGENTS];
    double weights[AGENTS];
    struct agents sides[2];
};

static void neighbouring_release(struct neighbouring *pair)
{
    instance_release(&pair->instance);
}

static void make_neighbours(struct neighbouring *pair, enum neighbours neighbours, struct random *random)
{
    bool counted = neighbours == NEIGHBOURS_REPLACE || random_below(random, 2);
    for (uint32_t agent = 0; agent < AGENTS; agent++) {
        pair->counts[0][agent] = pair->counts[1][agent] =
            random_below(random, 1U << random_below(random, 14));
        pair->weights[agent] = random_below(random, 2) ? 1 : random_unit(random);
    }
    pair->sides[0] = pair->instance.agents;
    pair->sides[0].weights = random_below(random, 2) ? pair->weights : NULL;
    pair->sides[1] = pair->sides[0];
    pair->sides[1].count -= !counted;
    for (size_t side = 0; counted && side < 2; side++)
        pair->sides[side].counts = pair->counts[side];
    pair->counts[0][AGENTS - 1]++;
    pair->counts[1][0] += neighbours == NEIGHBOURS_REPLACE;
}

enum use {
    SKETCH,
    AUTO_ON_COUNTS,
    AUTO_AS_PLANNED,
    MOST_VOTES,
    USE_COUNT
};

static void run(enum use use, const struct instance *instance, const struct agents *agents,
                enum neighbours neighbours, uint64_t seed)
{
    if (use == SKETCH) {
        struct solve_request request = request_to_sketch(&instance->spec, 0);
        request.privacy.epsilon = spent.charge;
        request.neighbours = neighbours;
        request.seed = seed;
        AUTO(buffer_release) struct buffer bytes = sketch_bytes(&request, agents);
        return;
    }
    static const int64_t COSTS[ITEM_COUNT] = {1, 2, 3, 1, 2, 3, 1, 2, 3}, MONEY = 5;
    struct knapsack knapsack = {ITEM_COUNT, COSTS, NULL, &MONEY, 1};
    struct solve_request request = {instance->spec,
                                    use == MOST_VOTES ? matroid_knapsack(&knapsack, &(struct fault){0})
                                                      : matroid_uniform(ITEM_COUNT, 3, &(struct fault){0}),
                                    .privacy = {spent.charge, 0},
                                    .neighbours = neighbours,
                                    .method = use == AUTO_ON_COUNTS ? METHOD_COUNTS : METHOD_PLANNED,
                                    .seeded = true,
                                    .seed = seed};
    solved_mask(&request, agents);
    matroid_free(request.matroid);
}

struct finding {
    double worst;      /* as a share of the charge */
    uint32_t combined; /* the runs that bought counts and also made picks */
    uint32_t chains;   /* the counts of a chain of sets */
    uint32_t anchored; /* and at anchors */
};

static struct finding audit_runs(enum use use, enum neighbours neighbours, uint32_t trials)
{
    struct random random;
    random_seed(&random, 1, use);
    struct finding finding = {0};
    for (uint32_t audited = 0; audited < trials;) {
        AUTO(neighbouring_release) struct neighbouring pair;
        enum objective_type type =
            use == MOST_VOTES ? OBJECTIVE_FUNDING : random_below(&random, OBJECTIVE_COUNT);
        /* Long vectors are rare among these, so a quarter are drawn until they are. */
        bool wants_vectors = use != MOST_VOTES && audited % 4 == 3;
        instance_random(&pair.instance, &random, wants_vectors ? OBJECTIVE_FACILITY : type, ITEM_COUNT,
                        AGENTS);
        if (wants_vectors && pair.instance.spec.dimensions <= FRAME_AXES)
            continue;
        struct solve_request request = request_to_sketch(&pair.instance.spec, 1);
        if (!sketch_check(&request, &(struct solve_quote){0}, &(struct fault){0}))
            continue;
        make_neighbours(&pair, neighbours, &random);
        uint32_t side = audited++ % 2;
        spent = (__typeof__(spent)){&pair.sides[1 - side], (int64_t)pow(10, 7 + 3 * random_unit(&random)),
                                    .counts = 0};
        run(use, &pair.instance, &pair.sides[side], neighbours, audited);
        if (spent.counts > 0)
            finding.worst =
                fmax(finding.worst, (spent.counts + spent.picks) * EPSILON_ONE / (double)spent.charge);
        finding.chains += spent.chains;
        finding.anchored += spent.anchored;
        finding.combined += spent.counts > 0 && spent.picks > 0;
    }
    return finding;
}

START_TEST(counts_and_picks_together_come_close_to_the_charge_and_never_pass_it)
{
    for (enum use use = 0; use < USE_COUNT; use++) {
        for (enum neighbours neighbours = 0; neighbours < NEIGHBOURS_COUNT; neighbours++) {
            struct finding finding = audit_runs(use, neighbours, 30);
            printf("use %d, %s: at most %.6f of the charge\n", use, NEIGHBOURS_NAMES[neighbours],
                   finding.worst);
            ck_assert_double_le(finding.worst, 1 + 1e-12);
            ck_assert_double_gt(finding.worst, 0.95);
            ck_assert(use == SKETCH || use == MOST_VOTES ? finding.combined == 0 : finding.combined >= 2);
            ck_assert(use == MOST_VOTES || finding.chains >= 2);
            ck_assert(use == MOST_VOTES || finding.anchored >= 2);
        }
    }
}
END_TEST

/* How much likelier a count is to pass a threshold with one person than with none, at an epsilon of 1, as the
 * largest log-ratio either way over several thresholds. Bins that hold nobody serve as the draws. */
static double observed_loss(void)
{
    enum {
        DRAWS = 200000
    };
    struct random random;
    random_seed(&random, 2, 0);
    AUTO_FREE double *noise = NEW_ARRAY(double, DRAWS);
    struct bins bins = {DRAWS, .items = &(struct item_bins){.by_item = true}};
    ck_assert(noise &&
              real_count(&bins, cohort_of(&(struct agents){0}), real_rate(EPSILON_ONE, NEIGHBOURS_ADD_REMOVE),
                         &random, &random, &(struct solve_control){0}, noise));
    double worst = 0;
    for (int threshold = -1; threshold <= 2; threshold++) {
        double above[2] = {0, 0};
        for (size_t at = 0; at < DRAWS; at++)
            for (int people = 0; people < 2; people++)
                above[people] += noise[at] + people > threshold;
        worst = fmax(worst, fabs(log((above[1] + 1) / (above[0] + 1))));
        worst = fmax(worst, fabs(log((DRAWS - above[0] + 1) / (DRAWS - above[1] + 1))));
    }
    return worst;
}

START_TEST(the_noise_hides_one_person_by_just_epsilon)
{
    /* The rarest event has 13,000 draws, so its log-ratio has a standard error under 0.01. */
    ck_assert_double_eq_tol(observed_loss(), 1, 0.04);
}
END_TEST

START_TEST(each_broken_build_is_caught)
{
    for (breakage = INTACT + 1; breakage < BREAKAGE_COUNT; breakage++) {
        enum neighbours neighbours = breakage == REPLACE_IGNORED ? NEIGHBOURS_REPLACE : NEIGHBOURS_ADD_REMOVE;
        double loss =
            breakage >= NOISE_ONE_SIDED ? observed_loss() : audit_runs(SKETCH, neighbours, 40).worst;
        printf("%s: a loss of %.3f of the charge\n", BREAKAGE_NAMES[breakage], loss);
        ck_assert_msg(loss > 1.1, "%s went unnoticed", BREAKAGE_NAMES[breakage]);
    }
    breakage = INTACT;
}
END_TEST

static void swap_entries(struct instance *instance, size_t one, size_t other)
{
    uint32_t name = instance->entry_names[one];
    double value = instance->values[one];
    instance->entry_names[one] = instance->entry_names[other];
    instance->values[one] = instance->values[other];
    instance->entry_names[other] = name;
    instance->values[other] = value;
}

/* Whatever offsets a plan gives, no mass is counted twice, and none falls outside the bins. */
START_TEST(neither_reckless_bins_nor_the_order_of_entries_change_a_persons_mass)
{
    struct random random;
    random_seed(&random, 3, 0);
    for (uint32_t trial = 0; trial < 300; trial++) {
        AUTO(instance_release) struct instance instance;
        instance_random(&instance, &random, OBJECTIVE_BEST_RATING, ITEM_COUNT, 1);
        static const double MAX_VALUES[] = {5, 1e-300, 1e300, 0, -1, NAN};
        struct item_bins layout = {.by_item = trial % 2,
                                   .max_value = MAX_VALUES[trial / 2 % COUNT_OF(MAX_VALUES)],
                                   .least_size = trial % 5};
        for (size_t at = 0; at < SIZE_STEPS; at++)
            layout.size_offset[at] = layout.level_offset[at % RATING_LEVELS] =
                random_word(&random) >> trial % 32;
        struct bins bins = {20, .items = &layout};
        AUTO_FREE double *people = exact_people(&bins, cohort_of(&instance.agents));
        size_t last = instance.first_entry[1] - (instance.first_entry[1] > 0);
        swap_entries(&instance, 0, last);
        AUTO_FREE double *reordered = exact_people(&bins, cohort_of(&instance.agents));
        double total = 0;
        for (size_t bin = 0; bin < bins.count; bin++) {
            total += fabs(people[bin]);
            REQUIRE(people[bin] == reordered[bin], "trial %u: the order of the entries shows", trial);
        }
        REQUIRE(total <= 1 && total > 0.999, "trial %u: a mass of %g", trial, total);
    }
}
END_TEST

TEST_SUITE("histogram audit", counts_and_picks_together_come_close_to_the_charge_and_never_pass_it,
           the_noise_hides_one_person_by_just_epsilon, each_broken_build_is_caught,
           neither_reckless_bins_nor_the_order_of_entries_change_a_persons_mass)
