#include "solve/algorithm/plan.h"

#include "solve/objective/metric.h"

#include <math.h>

struct sample_rule {
    double agents_per_item;
    double time;          /* in nanoseconds, for points */
    double sparse_agents; /* for the other kinds, of which nothing says how many agents name an item */
};

/* With 2,000 agents behind an item, chance moves its score by about 2%. */
static const struct sample_rule FULL_SAMPLE_RULE = {2000, 45e6, 2e6};
/* Rounding moves items about at random, which wastes such precision, and each agent costs more. */
static const struct sample_rule ROUNDED_SAMPLE_RULE = {300, 6e6, 1e5};

/* Nanoseconds for an agent: to be placed, and for each coordinate, item and pick. */
static const double SET_UP_TIME = 60, GAIN_TIME = 0.05;

enum {
    TYPICAL_ENTRIES = 10,
    FEWEST_REGIONS = 10,
    MOST_SWEEPS = 3,
    CLIMB_ROUNDS = 4,
    PROBES = 24,
    PROBED_ITEMS = 512,
};

/* Each polish sweep thins the wallets, so the first needs this signal, and each further one twice as much. */
static const double SIGNAL_FOR_A_SWEEP = 25;
/* Greedy can be trapped by any matroid but a uniform one, and there a first sweep pays sooner, unless sharing
 * a wallet halves every vote. */
static const double SIGNAL_AGAINST_TRAPS = 8;
/* From this signal on, votes that can also be against an item are sharp enough. */
static const double SIGNAL_FOR_SIGNED_VOTES = 12;
/* Estimated nanoseconds that the phases after plain greedy may take. */
static const double TIME_FOR_POLISH = 10e9;

/* The share of the agents that one item can serve, judged by the share of the other items within its reach.
 */
static double catchment(const struct objective_spec *spec)
{
    size_t items = spec->items, probes = items < PROBES ? items : PROBES, within = 0, pairs = 0;
    for (size_t probe = 0; probe < probes; probe++) {
        double centre[LIMIT_EMBEDDED], other[LIMIT_EMBEDDED];
        size_t item = probe * items / probes, step = items / PROBED_ITEMS + 1;
        metric_embed(spec, spec->coordinates + item * spec->dimensions, centre);
        for (size_t offset = 1; offset < items; offset += step, pairs++) {
            metric_embed(spec, spec->coordinates + (item + offset) % items * spec->dimensions, other);
            within += metric_distance(spec, metric_measure(spec, centre, other)) <= spec->reach;
        }
    }
    return fmax(pairs ? (double)within / (double)pairs : 1, 1.0 / (double)items);
}

/* The most of: enough agents for each item's score to be sure, and as many as take no time to speak of. */
static double agents_worth_reading(const struct run *run, double size, const struct sample_rule *sample_rule)
{
    const struct objective_spec *spec = &run->request->objective;
    double regions = fmax(FEWEST_REGIONS, run->constraint.rank + run->constraint.included_count);
    if (spec->kind != KIND_POINTS)
        return fmax(sample_rule->sparse_agents, sample_rule->agents_per_item * regions);
    double time_each = SET_UP_TIME + GAIN_TIME * spec->dimensions * spec->items * run->constraint.rank;
    double enough = fmax(sample_rule->time / time_each, sample_rule->agents_per_item * regions);
    return size <= enough ? enough : fmax(enough, sample_rule->agents_per_item / catchment(spec));
}

struct accounting plan_sample(struct run *run, struct accounting accounting, bool ends_by_rounding)
{
    if (accounting.scheme != SCHEME_WALLETS || run->request->without_privacy)
        return accounting;
    double size = curator_size(run->curator);
    double wanted =
        agents_worth_reading(run, size, ends_by_rounding ? &ROUNDED_SAMPLE_RULE : &FULL_SAMPLE_RULE);
    accounting.kept = wanted < size ? wanted / size : 1;
    return accounting;
}

static double signal_of(const struct run *run, struct accounting accounting, double size)
{
    struct terms terms = curator_terms(run->curator, accounting);
    return size * terms_kept(&terms) * terms_sharpness(&terms, 1) /
           (run->constraint.rank * log(run->constraint.open_count + 1));
}

/* A sweep scores every item at each pick. Boxes spare most of the agents, but only in a few dimensions. */
static double sweep_time(const struct run *run, double voters)
{
    const struct objective_spec *spec = &run->request->objective;
    double rank = run->constraint.rank, items = run->constraint.open_count;
    double visited = spec->dimensions <= 3 ? fmin(1, 4 / rank) : 1;
    double per_voter =
        spec->kind == KIND_POINTS ? 0.1 * spec->dimensions * visited * items : 1.5 * TYPICAL_ENTRIES;
    return rank * (50 * items + per_voter * voters);
}

bool plan_is_all_or_nothing(const struct objective_spec *spec)
{
    bool counts = spec->type == OBJECTIVE_COVERAGE || spec->type == OBJECTIVE_PROPORTIONAL;
    return spec->type == OBJECTIVE_RADIUS || spec->type == OBJECTIVE_CUT || (counts && spec->cap == 1);
}

bool plan_climb_guarantees_more(const struct run *run)
{
    const struct matroid *matroid = run->request->matroid;
    return !(run->monotone && matroid->uniform) && matroid->member_count == 0;
}

static void plan_phases(const struct run *run, struct plan *plan, double size)
{
    const struct matroid *matroid = run->request->matroid;
    struct terms terms = curator_terms(run->curator, plan->accounting);
    double affordable = TIME_FOR_POLISH / sweep_time(run, size * terms_kept(&terms));
    /* Under composition, each further phase dulls all the picks, and by more than it would thin a wallet. */
    double signal = terms.has_wallets ? plan->signal : plan->signal / 4;
    /* Under `coverage`, a hit is worth only a part of a wallet. */
    if (run->request->objective.type == OBJECTIVE_COVERAGE)
        signal /= fmin(run->request->objective.cap, run->constraint.rank);
    while (plan->sweeps < MOST_SWEEPS && plan->sweeps + 1 <= affordable &&
           signal >= SIGNAL_FOR_A_SWEEP * (1U << plan->sweeps))
        plan->sweeps++;
    bool sweeps_early = !matroid->uniform && !plan_is_all_or_nothing(&run->request->objective);
    if (plan->sweeps == 0 && affordable >= 1 && sweeps_early && signal >= SIGNAL_AGAINST_TRAPS)
        plan->sweeps = 1;

    /* Where greedy lacks the best guarantee, climb to it, provided that polish can repair the rounding. */
    if (plan_climb_guarantees_more(run) && plan->sweeps >= 2 &&
        affordable >= MOST_SWEEPS + 4 * CLIMB_ROUNDS) {
        plan->step_size = (struct step_size){CLIMB_ROUNDS, !run->monotone};
        plan->sweeps = MOST_SWEEPS;
    }
    plan->accounting.picks = run->constraint.rank * (plan->step_size.rounds + plan->sweeps);
}

struct accounting plan_first_accounting(const struct solve_request *request, uint32_t rank)
{
    bool monotone = objective_is_monotone(&request->objective);
    /* A single pick is sharpest as a plain exponential mechanism, with no sample. */
    if (monotone && rank == 1)
        return (struct accounting){SCHEME_COMPOSITION, false, rank, 1};
    return (struct accounting){monotone ? SCHEME_WALLETS : SCHEME_RANGE, !monotone, rank, 1};
}

/* Wallets are far sharper than composition, but cannot take a vote against an item. Those votes matter little
 * while the answer is a small part of the ground set, so they are given up when they would drown in noise
 * anyway. */
static bool prefers_wallets(const struct run *run, double signed_signal)
{
    double filled = (double)(run->constraint.rank + run->constraint.included_count) / run->constraint.items;
    return signed_signal < SIGNAL_FOR_SIGNED_VOTES * pow(fmax(0, 1 - 3 * filled), 2);
}

struct plan plan_auto(struct run *run, struct accounting first_accounting)
{
    struct plan plan = {first_accounting, UNIT_STEP, .sweeps = 0};
    if (plan.accounting.scheme == SCHEME_COMPOSITION)
        return plan;
    double size = curator_size(run->curator);
    bool one_sided = !run->monotone && prefers_wallets(run, signal_of(run, plan.accounting, size));
    if (one_sided)
        plan.accounting.scheme = SCHEME_WALLETS;
    plan.accounting = plan_sample(run, plan.accounting, false);
    plan.signal = signal_of(run, plan.accounting, size);
    if (!one_sided)
        plan_phases(run, &plan, size);
    return plan;
}

double plan_most_sampled(const struct solve_request *request, const struct constraint *constraint,
                         bool ends_by_rounding)
{
    struct run run = {request, .constraint = *constraint};
    return constraint->rank == 0
               ? 0
               : agents_worth_reading(&run, INFINITY,
                                      ends_by_rounding ? &ROUNDED_SAMPLE_RULE : &FULL_SAMPLE_RULE);
}

void plan_bound(const struct solve_request *request, const struct constraint *constraint,
                struct solve_quote *quote)
{
    struct run run = {request, .constraint = *constraint,
                      .monotone = objective_is_monotone(&request->objective)};
    quote->climb_picks = plan_climb_guarantees_more(&run) ? CLIMB_ROUNDS * constraint->rank : 0;
    quote->picks = (1 + MOST_SWEEPS) * constraint->rank + quote->climb_picks;
    if (run.monotone && constraint->rank > 1 && !request->without_privacy)
        quote->most_sampled = plan_most_sampled(request, constraint, false);
}
