#include "solve/privacy/calibration.h"

#include <math.h>

typedef long double real;

/* Far more than the error of the few operations behind any figure here, and far too little to cost quality.
 */
static const real MARGIN = 0x1p-40L;

struct budget {
    real epsilon;
    real log_inverse_delta; /* infinite when delta is 0 */
};

static uint64_t round_down(real value, int bits)
{
    return value > 0 ? (uint64_t)ldexpl(fminl(value, MOST_NATS) * (1 - MARGIN), bits) : 0;
}

static int64_t nats_below(real value)
{
    return (int64_t)round_down(value, NAT_BITS);
}

static real real_rate(uint64_t rate)
{
    return ldexpl((real)rate, -RATE_BITS);
}

/* The place of the peak of a function that rises and then falls. Any place is safe; the peak is only the
 * best. */
static double peak_of(double (*function)(double, struct budget), struct budget budget, double low,
                      double high)
{
    while (high - low > 1e-6) {
        double third = (high - low) / 3;
        if (function(low + third, budget) < function(high - third, budget))
            low += third;
        else
            high -= third;
    }
    return low;
}

/* ln((e^epsilon - 1)(1 - p) / p) for p = 1 - exp(-rate). The logarithm can be near 0, so the margin goes
 * inside. */
static real replace_wallet(real epsilon, real rate)
{
    return logl(expm1l(epsilon) / expm1l(rate) * (1 - MARGIN));
}

static double replace_signal(double log_rate, struct budget budget)
{
    double rate = exp(log_rate);
    return -expm1(-rate) * log(expm1((double)budget.epsilon) / expm1(rate));
}

static uint64_t rate_for(double kept, real most)
{
    real wanted = kept < 1 ? -log1pl(-kept) : most;
    uint64_t rate = round_down(fminl(wanted, most), RATE_BITS);
    return rate > 0 ? rate : 1;
}

static struct terms wallets(struct accounting accounting, struct budget budget, enum neighbours neighbours)
{
    real epsilon = budget.epsilon;
    struct terms terms = {.has_wallets = true};
    if (neighbours == NEIGHBOURS_REPLACE) {
        double best = peak_of(replace_signal, budget, log((double)epsilon) - 5, log((double)epsilon));
        terms.rate = rate_for(accounting.kept, expl(best));
        terms.limit = nats_below(replace_wallet(epsilon, real_rate(terms.rate)));
    } else {
        terms.rate = rate_for(accounting.kept, epsilon);
        terms.limit = nats_below(log1pl(expm1l(epsilon) / -expm1l(-real_rate(terms.rate))));
    }
    return terms;
}

/* The papers' picks have a sharpness of e0 / 2. Their proofs need an agent's gains to add up to at most 1 in
 * Algorithm 1, and their sizes to at most 2 in Algorithm 2; a wallet makes sure of that. */
static struct terms published(struct accounting accounting, struct budget budget)
{
    bool second = accounting.scheme == SCHEME_ALGORITHM_2;
    real wallet = second ? budget.epsilon / (14 + 4 * budget.log_inverse_delta)
                         : log1pl(budget.epsilon / (4 + budget.log_inverse_delta));
    return (struct terms){.has_wallets = true,
                          .signed_votes = second,
                          .limit = budget.epsilon <= 1 ? nats_below(wallet) : 0,
                          .uses_delta = true};
}

/* The e0 that solves epsilon = k e0^2 / 2 + e0 sqrt(2 k ln(1/delta)), in a form with no cancellation. */
static real advanced_range(struct budget budget, real picks)
{
    real roots = sqrtl(budget.log_inverse_delta + budget.epsilon) + sqrtl(budget.log_inverse_delta);
    return sqrtl(2 / picks) * budget.epsilon / roots;
}

/* The rho for which the Renyi order b = 1 + e^x converts rho-zCDP to the budget. */
static real rho_at(real x, struct budget budget)
{
    real excess = expl(x);
    real gained = budget.epsilon + log1pl(1 / excess) + log1pl(excess) / excess;
    return (gained * (1 - MARGIN) - budget.log_inverse_delta / excess) / (1 + excess);
}

static double rough_rho_at(double x, struct budget budget)
{
    return (double)rho_at(x, budget);
}

static real bounded_range(struct budget budget, real picks)
{
    return sqrtl(8 * fmaxl(0, rho_at(peak_of(rough_rho_at, budget, -12, 26), budget)) / picks);
}

/* One neighbour moves the log-weights of a pick within an interval: a vote's, or twice that if it is
 * replaced. */
static struct terms composed(struct accounting accounting, struct budget budget, enum neighbours neighbours)
{
    real picks = accounting.picks > 0 ? accounting.picks : 1, basic = budget.epsilon / picks, with_delta = 0;
    if (isfinite(budget.log_inverse_delta))
        with_delta =
            accounting.scheme == SCHEME_RANGE ? bounded_range(budget, picks) : advanced_range(budget, picks);
    int width = (accounting.signed_votes ? 2 : 1) * (neighbours == NEIGHBOURS_REPLACE ? 2 : 1);
    return (struct terms){.rate = accounting.kept < 1 ? rate_for(accounting.kept, MOST_NATS) : 0,
                          .signed_votes = accounting.signed_votes,
                          .limit = nats_below(fmaxl(basic, with_delta) / width),
                          .picks = accounting.picks,
                          .uses_delta = with_delta > basic};
}

struct terms calibrate(struct accounting accounting, struct amount amount, enum neighbours neighbours)
{
    if (amount.epsilon <= 0)
        return (struct terms){0};
    struct budget budget = {(real)amount.epsilon / EPSILON_ONE, INFINITY};
    if (amount.delta > 0)
        budget.log_inverse_delta = log1pl((real)(DELTA_ONE - amount.delta) / (real)amount.delta);
    switch (accounting.scheme) {
    case SCHEME_WALLETS:
        return wallets(accounting, budget, neighbours);
    case SCHEME_ALGORITHM_1:
    case SCHEME_ALGORITHM_2:
        return published(accounting, budget);
    default:
        return composed(accounting, budget, neighbours);
    }
}

uint64_t calibrate_count(int64_t epsilon)
{
    return round_down((real)epsilon / EPSILON_ONE, RATE_BITS);
}

double terms_kept(const struct terms *terms)
{
    return terms->rate ? (double)-expm1l(-real_rate(terms->rate)) : 1;
}

double terms_sharpness(const struct terms *terms, uint32_t rounds)
{
    double limit = ldexp((double)terms->limit, -NAT_BITS);
    if (!terms->has_wallets)
        return limit * rounds;
    return terms->signed_votes ? limit / 2 : limit;
}
