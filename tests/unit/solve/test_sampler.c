#include "solve/privacy/coin.h"
#include "solve/privacy/curator.h"
#include "solve/privacy/noise.h"
#include "tests/unit/solve/instance.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>

enum {
    DRAWS = 100000
};

/* Within five standard errors, and exact at 0 and 1. */
static void require_frequency(uint32_t hits, uint32_t draws, double chance)
{
    double allowed = 5 * sqrt(draws * chance * (1 - chance)) + 1e-6;
    ck_assert_msg(fabs(hits - draws * chance) <= allowed, "%u of %u for a chance of %g", hits, draws, chance);
}

START_TEST(the_coin_comes_up_with_chance_exp)
{
    struct random random;
    random_seed(&random, 1, 0);
    static const double NATS[] = {0, 0x1p-10, 0.5, 1, 1.25, 3, 7, 1e6, 1e15};
    for (size_t at = 0; at < COUNT_OF(NATS); at++) {
        uint32_t hits = 0;
        for (uint32_t draw = 0; draw < DRAWS; draw++)
            hits += coin_exp(&random, (wide_nats)ldexp(NATS[at], NAT_BITS));
        require_frequency(hits, DRAWS, exp(-NATS[at]));
    }
}
END_TEST

START_TEST(the_doubled_coin_is_twice_as_likely_for_each_doubling)
{
    struct random random;
    random_seed(&random, 7, 0);
    for (uint32_t doublings = 1; doublings < 12; doublings += 5) {
        uint32_t hits = 0;
        for (uint32_t draw = 0; draw < DRAWS; draw++)
            hits += coin_exp_doubled(&random, (wide_nats)doublings * NAT_ONE + NAT_ONE / 4, doublings);
        require_frequency(hits, DRAWS, ldexp(exp(-0.25 - doublings), (int)doublings));
    }
}
END_TEST

START_TEST(bounded_numbers_are_uniform_even_near_the_word_size)
{
    struct random random;
    random_seed(&random, 2, 0);
    uint32_t thirds = 0;
    for (uint32_t draw = 0; draw < DRAWS; draw++)
        thirds += random_below(&random, 3U << 30) % 3 == 0;
    require_frequency(thirds, DRAWS, 1.0 / 3);
}
END_TEST

START_TEST(each_job_has_a_fresh_key)
{
    struct random one, other;
    random_init(&one);
    random_init(&other);
    uint32_t same = 0;
    for (uint32_t draw = 0; draw < 4 * RANDOM_WORDS; draw++)
        same += random_word(&one) == random_word(&other);
    ck_assert_uint_lt(same, 2);
}
END_TEST

START_TEST(agents_are_kept_independently)
{
    struct random random;
    random_seed(&random, 3, 0);
    uint32_t seen[8] = {0};
    for (uint32_t draw = 0; draw < DRAWS; draw++) {
        AUTO(sample_release) struct sample sample;
        REQUIRE(poisson_sample(&random, (struct cohort){.count = 3}, UINT64_C(3) << (RATE_BITS - 2), &sample),
                "out of memory");
        uint32_t mask = 0;
        for (uint32_t at = 0; at < sample.cohort.count; at++)
            mask |= 1U << sample.members[at];
        seen[mask]++;
    }
    double chance = -expm1(-0.75);
    for (uint32_t mask = 0; mask < 8; mask++)
        require_frequency(seen[mask], DRAWS,
                          pow(chance, __builtin_popcount(mask)) *
                              pow(1 - chance, 3 - __builtin_popcount(mask)));
}
END_TEST

START_TEST(the_count_has_two_sided_geometric_noise)
{
    struct random random;
    random_seed(&random, 4, 0);
    uint32_t seen[9] = {0};
    for (uint32_t draw = 0; draw < DRAWS; draw++) {
        int64_t count = noisy_count(&random, 1, UINT64_C(1) << (RATE_BITS - 1));
        if (count >= -3 && count <= 5)
            seen[count + 3]++;
    }
    for (int noise = -4; noise <= 4; noise++)
        require_frequency(seen[noise + 4], DRAWS, tanh(0.25) * exp(-0.5 * abs(noise)));
}
END_TEST

START_TEST(the_noise_on_gains_is_laplace_to_a_fraction_of_a_person)
{
    struct random random;
    random_seed(&random, 5, 0);
    static const double EPSILONS[] = {1e-6, 0.7, 20}, SCALES[] = {-2, -0.3, 0, 0.1, 1, 3};
    for (const double *epsilon = EPSILONS; epsilon < EPSILONS + COUNT_OF(EPSILONS); epsilon++) {
        uint32_t above[COUNT_OF(SCALES)] = {0};
        for (uint32_t draw = 0; draw < DRAWS / 2; draw++) {
            wide_int noise = noisy_gains(&random, 12345, (uint64_t)ldexp(*epsilon, RATE_BITS)) - 12345;
            for (size_t at = 0; at < COUNT_OF(SCALES); at++)
                above[at] += (double)noise / GAIN_ONE * *epsilon > SCALES[at];
        }
        for (size_t at = 0; at < COUNT_OF(SCALES); at++)
            require_frequency(above[at], DRAWS / 2,
                              SCALES[at] < 0 ? 1 - exp(SCALES[at]) / 2 : exp(-SCALES[at]) / 2);
    }
}
END_TEST

START_TEST(every_subset_is_as_likely)
{
    struct random random;
    random_seed(&random, 6, 0);
    uint32_t seen[32] = {0};
    for (uint32_t draw = 0; draw < DRAWS; draw++) {
        uint32_t chosen[3];
        REQUIRE(random_subset(&random, 5, 3, chosen), "out of memory");
        seen[1U << chosen[0] | 1U << chosen[1] | 1U << chosen[2]]++;
    }
    for (uint32_t mask = 0; mask < 32; mask++)
        require_frequency(seen[mask], DRAWS, __builtin_popcount(mask) == 3 ? 0.1 : 0);
}
END_TEST

/* Item u is named by scores[u] agents, and also, if `decoy`, for odd u, by two who name the last item as
 * well. */
static void build_voters(struct instance *instance, const uint32_t *scores, uint32_t count, bool decoy)
{
    uint32_t rows = 2 * count;
    for (uint32_t item = 0; item < count; item++)
        rows += scores[item];
    instance_init(instance, (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, count + 1, .cap = 1},
                  rows);
    for (uint32_t item = 0; item < count; item++) {
        for (uint32_t voter = 0; voter < scores[item]; voter++)
            instance_add_row(instance, ITEMS(item), NULL);
        for (uint32_t voter = 0; decoy && item % 2 && voter < 2; voter++)
            instance_add_row(instance, ITEMS(item, count), NULL);
    }
}

/* With `stale`, each pick starts from bounds that are too high for every other item. */
static void require_exponential(const uint32_t *scores, uint32_t count, const float *priors, bool stale,
                                uint32_t draws)
{
    AUTO(instance_release) struct instance instance;
    build_voters(&instance, scores, count, stale);
    struct solve_request request = {instance.spec, .seeded = true, .seed = count};
    struct solve_control control = {0};
    struct curator *curator = curator_new(&request, (struct amount){4 * EPSILON_ONE * draws, 0},
                                          cohort_of(&instance.agents), &control);
    ck_assert(curator &&
              curator_open(curator, (struct accounting){SCHEME_COMPOSITION, false, 2 * draws, 1}, 0));
    uint32_t room[32], wins[32] = {0}, winner = 0;
    struct pick_request pick = {list_of_mask((1U << count) - 1, room), 1, priors};
    for (uint32_t draw = 0; draw < draws; draw++) {
        REQUIRE(!stale || (curator_drop(curator, count) && curator_pick(curator, &pick, &winner) &&
                           curator_raise(curator, count)),
                "no pick");
        REQUIRE(curator_pick(curator, &pick, &winner), "no pick");
        wins[winner]++;
    }
    curator_free(curator);
    for (uint32_t item = 0; item < count; item++) {
        double total = 0;
        for (uint32_t other = 0; other < count; other++)
            total += exp((double)scores[other] - scores[item] + (priors ? priors[other] - priors[item] : 0));
        require_frequency(wins[item], draws, 1 / total);
    }
}

START_TEST(picks_follow_exp_of_the_score)
{
    /* The lower of these two wins 0.1192 of the time; permute-and-flip would give 0.0677. */
    require_exponential((uint32_t[]){2, 0}, 2, NULL, false, DRAWS);
    require_exponential((uint32_t[]){3, 0, 1, 5, 5, 2}, 6, NULL, false, DRAWS);
    require_exponential((uint32_t[]){1}, 1, NULL, false, 10);
    require_exponential((uint32_t[]){0, 0, 0, 0}, 4, NULL, false, DRAWS);
    require_exponential((uint32_t[]){1, 2, 3}, 3, (float[]){0.5F, -1.5F, -4}, false, DRAWS);
    require_exponential((uint32_t[]){1000, 0}, 2, (float[]){-999, 0}, false, 2000);
}
END_TEST

START_TEST(scores_a_million_apart_keep_their_ties_and_ratios)
{
    require_exponential((uint32_t[]){0, 1000000, 1000000, 999999}, 4, NULL, false, 400);
}
END_TEST

START_TEST(stale_bounds_change_no_probability)
{
    require_exponential((uint32_t[]){4, 0, 1, 3, 2, 1}, 6, NULL, true, DRAWS);
}
END_TEST

TEST_SUITE("sampler", the_coin_comes_up_with_chance_exp,
           the_doubled_coin_is_twice_as_likely_for_each_doubling,
           bounded_numbers_are_uniform_even_near_the_word_size, each_job_has_a_fresh_key,
           agents_are_kept_independently, the_count_has_two_sided_geometric_noise,
           the_noise_on_gains_is_laplace_to_a_fraction_of_a_person, every_subset_is_as_likely,
           picks_follow_exp_of_the_score, scores_a_million_apart_keep_their_ties_and_ratios,
           stale_bounds_change_no_probability)
