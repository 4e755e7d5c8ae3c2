/* Each calibration against MPFR. The terms' integers go back through the proofs' formulas at 256 bits, and
 * the epsilon that comes out must be at most the budget, and not much less. */
#include "solve/privacy/calibration.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdint.h>

#include <mpfr.h>

enum {
    PRECISION = 256,
    SCRATCH = 64,
};

static const int64_t EPSILONS[] = {990,        1000,        1001,        123456,     10000000,
                                   100000000,  693147181,   999999999,   1000000000, 1000000001,
                                   3141592654, 40000000000, 100000000000};
static const int64_t DELTAS[] = {0, 1, 1000000000000, 1000000000000000, 300000000000000000, DELTA_ONE - 1};
static const uint32_t PICKS[] = {1, 2, 7, 50, 1000, 100000};
static const double KEPT[] = {1, 0.999999, 0.3, 1e-3, 1e-9, 0, NAN};

/* Results live in a ring, which is long enough for any one formula here. */
static mpfr_ptr scratch(void)
{
    static mp_limb_t limbs[SCRATCH][PRECISION / GMP_NUMB_BITS];
    static mpfr_t ring[SCRATCH];
    static size_t next;
    next = (next + 1) % SCRATCH;
    (mpfr_custom_init_set)(ring[next], MPFR_ZERO_KIND, 0, PRECISION, limbs[next]);
    return ring[next];
}

static mpfr_srcptr fixed(int64_t value, int fraction_bits)
{
    mpfr_ptr result = scratch();
    mpfr_set_sj_2exp(result, value, -fraction_bits, MPFR_RNDN);
    return result;
}

static mpfr_srcptr unary(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), mpfr_srcptr value)
{
    mpfr_ptr result = scratch();
    function(result, value, MPFR_RNDN);
    return result;
}

static mpfr_srcptr binary(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), mpfr_srcptr one,
                          mpfr_srcptr other)
{
    mpfr_ptr result = scratch();
    function(result, one, other, MPFR_RNDN);
    return result;
}

#define WHOLE(value) fixed(value, 0)
#define ADD(one, other) binary(mpfr_add, one, other)
#define SUB(one, other) binary(mpfr_sub, one, other)
#define MUL(one, other) binary(mpfr_mul, one, other)
#define DIV(one, other) binary(mpfr_div, one, other)
#define LOG(value) unary(mpfr_log, value)
#define EXP(value) unary(mpfr_exp, value)

static mpfr_srcptr log_inverse_delta(struct amount budget)
{
    return LOG(DIV(WHOLE(DELTA_ONE), WHOLE(budget.delta)));
}

/* Fails if the budget is overspent by any amount at all, and returns the share that is spent. */
static double share_spent(mpfr_srcptr epsilon, struct amount budget)
{
    mpfr_srcptr share = DIV(MUL(epsilon, WHOLE(EPSILON_ONE)), WHOLE(budget.epsilon));
    REQUIRE(mpfr_lessequal_p(share, WHOLE(1)), "epsilon %jd, delta %jd is overspent",
            (intmax_t)budget.epsilon, (intmax_t)budget.delta);
    return mpfr_get_d(share, MPFR_RNDD);
}

static double wallet_share(struct terms terms, struct amount budget, enum neighbours neighbours)
{
    mpfr_srcptr left_out = EXP(fixed(-(int64_t)terms.rate, RATE_BITS));
    mpfr_srcptr highest = ADD(left_out, MUL(SUB(WHOLE(1), left_out), EXP(fixed(terms.limit, NAT_BITS))));
    if (neighbours == NEIGHBOURS_REPLACE)
        return share_spent(LOG(DIV(highest, left_out)), budget);
    share_spent(LOG(DIV(WHOLE(1), left_out)), budget);
    return share_spent(LOG(highest), budget);
}

START_TEST(wallets_and_the_count_are_safe_and_tight)
{
    for (size_t at = 0; at < COUNT_OF(EPSILONS) * COUNT_OF(KEPT) * NEIGHBOURS_COUNT; at++) {
        struct amount budget = {EPSILONS[at % COUNT_OF(EPSILONS)], 0};
        double kept = KEPT[at / COUNT_OF(EPSILONS) % COUNT_OF(KEPT)];
        enum neighbours neighbours =
            at < COUNT_OF(EPSILONS) * COUNT_OF(KEPT) ? NEIGHBOURS_ADD_REMOVE : NEIGHBOURS_REPLACE;
        struct terms terms =
            calibrate((struct accounting){SCHEME_WALLETS, true, 1, kept}, budget, neighbours);
        ck_assert(terms.rate > 0 && terms.has_wallets && !terms.signed_votes && !terms.uses_delta);
        ck_assert_double_gt(wallet_share(terms, budget, neighbours), 1 - 1e-9);
        ck_assert_double_gt(share_spent(fixed((int64_t)calibrate_count(budget.epsilon), RATE_BITS), budget),
                            0.999);
    }
    struct terms one = calibrate((struct accounting){SCHEME_WALLETS, .kept = 1},
                                 (struct amount){EPSILON_ONE, 0}, NEIGHBOURS_ADD_REMOVE);
    ck_assert_double_eq_tol(terms_kept(&one), 0.63212, 1e-5);
    ck_assert_double_eq_tol(terms_sharpness(&one, 1), 1.31326, 1e-5);
}
END_TEST

START_TEST(under_replace_no_other_sample_has_more_signal)
{
    for (size_t at = 0; at < COUNT_OF(EPSILONS); at++) {
        struct terms terms = calibrate((struct accounting){SCHEME_WALLETS, .kept = 1},
                                       (struct amount){EPSILONS[at], 0}, NEIGHBOURS_REPLACE);
        double growth = expm1((double)EPSILONS[at] / EPSILON_ONE),
               signal = terms_kept(&terms) * terms_sharpness(&terms, 1);
        for (int step = 1; step < 2000; step++) {
            double kept = exp(-step / 100.0);
            REQUIRE(kept * log(growth * (1 - kept) / kept) <= signal * (1 + 1e-5), "epsilon %jd",
                    (intmax_t)EPSILONS[at]);
        }
    }
}
END_TEST

START_TEST(the_published_constants_are_safe_and_tight)
{
    for (size_t at = 0; at < COUNT_OF(EPSILONS) * COUNT_OF(DELTAS); at++) {
        struct amount budget = {EPSILONS[at % COUNT_OF(EPSILONS)], DELTAS[at / COUNT_OF(EPSILONS)]};
        struct terms first =
            calibrate((struct accounting){.scheme = SCHEME_ALGORITHM_1}, budget, NEIGHBOURS_REPLACE);
        struct terms second =
            calibrate((struct accounting){.scheme = SCHEME_ALGORITHM_2}, budget, NEIGHBOURS_REPLACE);
        if (budget.delta == 0 || budget.epsilon > EPSILON_ONE) {
            ck_assert(first.limit == 0 && second.limit == 0);
            continue;
        }
        /* The first wallet is e0 / 2, and the second is e0. */
        mpfr_srcptr logarithm = log_inverse_delta(budget);
        ck_assert_double_gt(
            share_spent(MUL(unary(mpfr_expm1, fixed(first.limit, NAT_BITS)), ADD(WHOLE(4), logarithm)),
                        budget),
            1 - 1e-8);
        ck_assert_double_gt(
            share_spent(MUL(fixed(second.limit, NAT_BITS), ADD(WHOLE(14), MUL(WHOLE(4), logarithm))), budget),
            1 - 1e-8);
    }
}
END_TEST

static mpfr_srcptr rho_of(int64_t range, uint32_t picks, int64_t divisor)
{
    return DIV(MUL(WHOLE(picks), unary(mpfr_sqr, fixed(range, NAT_BITS))), WHOLE(divisor));
}

/* The conversion of Canonne, Kamath and Steinke at the order 1 + e^x. */
static mpfr_srcptr converted(int64_t range, uint32_t picks, struct amount budget, double x)
{
    mpfr_srcptr excess = EXP(fixed(llround(ldexp(x, 50)), 50)), order = ADD(WHOLE(1), excess);
    return ADD(ADD(MUL(order, rho_of(range, picks, 8)), LOG(DIV(excess, order))),
               DIV(SUB(log_inverse_delta(budget), LOG(order)), excess));
}

static mpfr_srcptr bounded_range_epsilon(int64_t range, uint32_t picks, struct amount budget)
{
    double low = -45, high = 30;
    while (high - low > 1e-11) {
        double middle = (low + high) / 2;
        bool falling = mpfr_less_p(converted(range, picks, budget, middle + 1e-12),
                                   converted(range, picks, budget, middle));
        *(falling ? &low : &high) = middle;
    }
    return converted(range, picks, budget, low);
}

static double composed_share(struct accounting accounting, struct amount budget, enum neighbours neighbours)
{
    struct terms terms = calibrate(accounting, budget, neighbours);
    REQUIRE(!terms.has_wallets && terms.picks == accounting.picks &&
                terms.signed_votes == accounting.signed_votes,
            "other terms");
    int64_t range =
        terms.limit * (accounting.signed_votes ? 2 : 1) * (neighbours == NEIGHBOURS_REPLACE ? 2 : 1);
    if (!terms.uses_delta)
        return share_spent(MUL(WHOLE(accounting.picks), fixed(range, NAT_BITS)), budget);
    if (accounting.scheme == SCHEME_RANGE)
        return share_spent(bounded_range_epsilon(range, accounting.picks, budget), budget);
    mpfr_srcptr rho = rho_of(range, accounting.picks, 2);
    return share_spent(ADD(rho, MUL(WHOLE(2), unary(mpfr_sqrt, MUL(rho, log_inverse_delta(budget))))),
                       budget);
}

START_TEST(composition_and_bounded_range_are_safe_and_tight)
{
    unsigned turn = 0;
    for (size_t at = 0; at < COUNT_OF(EPSILONS) * COUNT_OF(DELTAS); at++) {
        struct amount budget = {EPSILONS[at % COUNT_OF(EPSILONS)], DELTAS[at / COUNT_OF(EPSILONS)]};
        for (size_t picks = 0; picks < 2 * COUNT_OF(PICKS); picks++, turn++) {
            struct accounting accounting = {picks % 2 ? SCHEME_RANGE : SCHEME_COMPOSITION, turn % 3 == 0,
                                            PICKS[picks / 2], 1};
            double share =
                composed_share(accounting, budget, turn % 5 < 2 ? NEIGHBOURS_REPLACE : NEIGHBOURS_ADD_REMOVE);
            /* A delta next to 1 promises nothing, and is not worth being tight for. */
            REQUIRE(share > 0.9999 || budget.delta == DELTA_ONE - 1, "case %zu, %zu spends %.9f", at, picks,
                    share);
        }
    }
    /* With a range of 1, k picks have a rho of k / 8. */
    struct amount millionth = {0, DELTA_ONE / 1000000};
    ck_assert_double_eq_tol(mpfr_get_d(bounded_range_epsilon(NAT_ONE, 1, millionth), MPFR_RNDN), 2.4191,
                            1e-4);
    ck_assert_double_eq_tol(mpfr_get_d(bounded_range_epsilon(NAT_ONE, 4, millionth), MPFR_RNDN), 5.2215,
                            1e-4);
}
END_TEST

TEST_SUITE("calibration audit", wallets_and_the_count_are_safe_and_tight,
           under_replace_no_other_sample_has_more_signal, the_published_constants_are_safe_and_tight,
           composition_and_bounded_range_are_safe_and_tight)
