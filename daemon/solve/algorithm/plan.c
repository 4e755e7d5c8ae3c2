#include "solve/algorithm/plan.h"

#include "solve/algorithm/auction.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/sample.h"

#include <math.h>

enum {
    TYPICAL_ENTRIES = 10,
    MOST_SWEEPS = 3,
    SWEEPS_FOR_EACH_START = 2,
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

/* Two starts, each with its sweeps, halve the wallets. */
static const double SIGNAL_FOR_TWO_STARTS = 200;

double plan_signal(const struct run *run, struct accounting accounting, double people)
{
    struct terms terms = curator_terms(run->curator, accounting);
    return people * terms_kept(&terms) * terms_sharpness(&terms, 1) /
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

static void plan_phases(const struct run *run, struct plan *plan, double people)
{
    const struct matroid *matroid = run->request->matroid;
    struct terms terms = curator_terms(run->curator, plan->accounting);
    double affordable = TIME_FOR_POLISH / sweep_time(run, people * terms_kept(&terms));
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

    /* Beside an auction's many picks, those of a second start hardly dull composition. */
    bool has_costs = run->constraint.has_costs;
    bool is_strong = signal >= SIGNAL_FOR_TWO_STARTS ||
                     (has_costs && !terms.has_wallets && plan->signal >= SIGNAL_AGAINST_TRAPS);
    plan->starts_twice = (has_costs || continuous_guarantees_more(run)) && is_strong &&
                         affordable >= 2 * SWEEPS_FOR_EACH_START + 4 * PLAN_CLIMB_ROUNDS;
    plan->sweeps = plan->starts_twice ? SWEEPS_FOR_EACH_START : plan->sweeps;
}

static uint32_t picks_of(const struct constraint *constraint, uint32_t sweeps, bool starts_twice)
{
    uint32_t second = (constraint->has_costs ? 1 : PLAN_CLIMB_ROUNDS) + sweeps;
    uint32_t phases = 1 + sweeps + (starts_twice ? second : 0);
    return constraint->rank * phases + (constraint->has_costs ? AUCTION_PRICES + 1 : 0);
}

/* Wallets are far sharper than composition, but cannot take a vote against an item. Those votes matter little
 * while the answer is a small part of the ground set, so they are given up when they would drown in noise
 * anyway. `sharpness` is that of signed votes. */
static bool needs_signed_votes(const struct solve_request *request, uint32_t rank, double people,
                               double sharpness)
{
    double items = request->objective.items, filled = (rank + (double)request->include.count) / items;
    return people * sharpness / (rank * log(items + 1)) >=
           SIGNAL_FOR_SIGNED_VOTES * pow(fmax(0, 1 - 3 * filled), 2);
}

struct accounting plan_first_accounting(const struct solve_request *request, uint32_t rank)
{
    struct accounting wallets = {SCHEME_WALLETS, false, rank, 1}, ranged = {SCHEME_RANGE, true, rank, 1};
    /* A single pick is sharpest as a plain exponential mechanism, with no sample. */
    if (objective_is_monotone(&request->objective))
        return rank == 1 ? (struct accounting){SCHEME_COMPOSITION, false, rank, 1} : wallets;
    /* Only composition can use a delta, so one is charged only if public facts already settle on that. */
    ranged.picks += matroid_has_costs(request->matroid) ? AUCTION_PRICES + 1 : 0;
    struct terms terms = calibrate(ranged, request->privacy, request->neighbours);
    return rank > 0 && needs_signed_votes(request, rank, (double)request->expected_agents,
                                          terms_sharpness(&terms, 1))
               ? ranged
               : wallets;
}

struct plan plan_picks(const struct run *run, struct accounting first_accounting, double people)
{
    struct plan plan = {first_accounting, .rows = MOST_ROWS_READ};
    if (plan.accounting.scheme == SCHEME_COMPOSITION)
        return plan;
    struct accounting ranged = {SCHEME_RANGE, true, picks_of(&run->constraint, 0, false), 1};
    struct terms terms = curator_terms(run->curator, ranged);
    if (!run->monotone &&
        needs_signed_votes(run->request, run->constraint.rank, people, terms_sharpness(&terms, 1)))
        plan.accounting = ranged;
    if (plan.accounting.scheme == SCHEME_WALLETS) {
        double wanted = sample_size(run, people, false);
        plan.accounting.kept = fmin(1, wanted / people);
        /* Rows of one person are alike, so twice as many are read as there should be people. */
        plan.rows = (uint32_t)fmin(MOST_ROWS_READ, ceil(2 * fmax(1, wanted / people)));
    }
    plan.signal = plan_signal(run, plan.accounting, people);
    if (run->monotone || plan.accounting.signed_votes)
        plan_phases(run, &plan, people);
    plan.accounting.picks = picks_of(&run->constraint, plan.sweeps, plan.starts_twice);
    return plan;
}

void plan_bound(const struct run *run, struct solve_quote *quote)
{
    bool climbs = continuous_guarantees_more(run);
    quote->climb_picks = climbs ? PLAN_CLIMB_ROUNDS * run->constraint.rank : 0;
    bool twice = climbs || run->constraint.has_costs;
    quote->picks = picks_of(&run->constraint, twice ? SWEEPS_FOR_EACH_START : MOST_SWEEPS, twice);
}
