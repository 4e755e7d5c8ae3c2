#include "solve/algorithm/plan.h"

#include "base/memory.h"
#include "solve/algorithm/auction.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/counting.h"
#include "solve/algorithm/sample.h"
#include "solve/survey/valuation.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

enum {
    SWEEPS_FOR_EACH_START = 2,
};

/* A sweep thins the wallets, so it needs this signal. */
static const double SIGNAL_FOR_A_SWEEP = 25;
/* Greedy can be trapped by any matroid but a uniform one, and there a sweep pays sooner. */
static const double SIGNAL_AGAINST_TRAPS = 8;
/* Wallets are far sharper than composition, but cannot take a vote against an item. Such votes are used from
 * this signal on, of the people whom a random set moves. */
static const double SIGNAL_FOR_SIGNED_VOTES = 4;
/* Estimated nanoseconds that the phases after plain greedy may take. */
static const double TIME_FOR_SWEEPS = 1e9;

/* The share of epsilon for finding out what the people have to gain. It counts so many noise scales of them,
 * and no fewer than take no time to speak of. */
static const double STAKES_SHARE = 0.01, STAKES_SCALES = 100, STAKES_PEOPLE = 2e4;

/* Two starts, each with its sweeps, halve the wallets. */
static const double SIGNAL_FOR_TWO_STARTS = 200;

static double signal_of(double people, struct terms terms, uint32_t rank, uint32_t items)
{
    return people * terms_kept(&terms) * terms_sharpness(&terms, 1) / (rank * log(items + 1));
}

double plan_signal(const struct run *run, struct accounting accounting, double people)
{
    return signal_of(people, curator_terms(run->curator, accounting), run->constraint.rank,
                     run->constraint.open_count);
}

bool plan_is_all_or_nothing(const struct objective_spec *spec)
{
    bool counts = spec->type == OBJECTIVE_COVERAGE || spec->type == OBJECTIVE_PROPORTIONAL;
    return spec->type == OBJECTIVE_RADIUS || spec->type == OBJECTIVE_CUT || (counts && spec->cap == 1);
}

/* What the people have to gain beyond the included items, in people. */
struct stakes {
    double at_most;  /* from all the items together */
    double at_least; /* from a random set, less the noise; so the best set gains more, on any data */
    double moved;    /* likewise, but with what it makes people lose added to what they gain */
};

static bool count_stakes(struct run *run, double people, struct stakes *stakes)
{
    const struct objective_spec *spec = &run->request->objective;
    const struct constraint *constraint = &run->constraint;
    uint32_t room[LIMIT_RANK];
    run_fill_at_random(run);
    /* More than half of the items may undo what fewer would give. */
    run->set.count = run->monotone ? run->set.count : MIN(run->set.count, (constraint->open_count + 1) / 2);
    struct item_list sets[] = {
        {room, constraint->included_count}, run_whole_set(run, room), {run->candidates, 0}};
    run->set.count = 0;
    /* Every point is worth something to some site, and finding out how much would take longer than the picks.
     */
    bool values_all = run->monotone && spec->kind != KIND_POINTS;
    for (; values_all && sets[2].count < constraint->open_count + constraint->included_count; sets[2].count++)
        run->candidates[sets[2].count] = sets[2].count < constraint->open_count
                                             ? constraint->open[sets[2].count]
                                             : constraint->included[sets[2].count - constraint->open_count];
    double kept =
        fmin(1, fmax(STAKES_PEOPLE, STAKES_SCALES * curator_noise(run->curator, STAKES_SHARE)) / people);
    struct valuation values[COUNT_OF(sets)];
    if (!curator_thin(run->curator, kept) ||
        !value_chain(run->curator, (struct chain_bins){spec, sets, 2 + values_all, !run->monotone},
                     STAKES_SHARE, values) ||
        !curator_thin(run->curator, 1))
        return false;
    double noise = sqrt(values[0].variance), included = values[0].people;
    stakes->at_least = fmax(0, values[1].people - included - 2 * noise) / kept;
    stakes->moved = (values[1].moved - 2 * noise) / kept;
    stakes->at_most =
        fmin(people, fmax((values_all ? values[2].people : people * kept) - included, noise) / kept);
    return true;
}

static void plan_phases(const struct run *run, struct plan *plan, double people, double gain)
{
    const struct objective_spec *spec = &run->request->objective;
    uint32_t rank = run->constraint.rank;
    struct terms terms = curator_terms(run->curator, plan->accounting);
    double affordable =
        TIME_FOR_SWEEPS / rank / objective_pick_time(spec, typical_pick(rank), people * terms_kept(&terms));
    /* Under composition, each further phase dulls all the picks, and by more than it would thin a wallet. */
    double signal = plan_signal(run, plan->accounting, gain) / (terms.has_wallets ? 1 : 4);
    double enough = run->request->matroid->uniform ? SIGNAL_FOR_A_SWEEP : SIGNAL_AGAINST_TRAPS;
    /* Beside an auction's many picks, those of a second start hardly dull composition. */
    plan->starts_twice =
        (run->constraint.has_costs || continuous_guarantees_more(run)) &&
        (signal >= SIGNAL_FOR_TWO_STARTS ||
         (run->constraint.has_costs && !terms.has_wallets && plan->signal >= SIGNAL_AGAINST_TRAPS)) &&
        affordable >= 2 * SWEEPS_FOR_EACH_START + 4 * PLAN_CLIMB_ROUNDS;
    plan->sweeps = plan->starts_twice ? SWEEPS_FOR_EACH_START : affordable >= 1 && signal >= enough;
}

static uint32_t picks_of(const struct constraint *constraint, uint32_t sweeps, bool starts_twice)
{
    uint32_t second = (constraint->has_costs ? 1 : PLAN_CLIMB_ROUNDS) + sweeps;
    uint32_t phases = 1 + sweeps + (starts_twice ? second : 0);
    return constraint->rank * phases + (constraint->has_costs ? auction_picks(constraint->rank) : 0);
}

struct accounting plan_first_accounting(const struct solve_request *request, uint32_t rank)
{
    struct accounting wallets = {SCHEME_WALLETS, false, rank, 1}, ranged = {SCHEME_RANGE, true, rank, 1};
    /* A single pick is sharpest as a plain exponential mechanism, with no sample. */
    if (objective_is_monotone(&request->objective))
        return rank == 1 ? (struct accounting){SCHEME_COMPOSITION, false, rank, 1} : wallets;
    /* Only composition can use a delta, so one is charged only if public facts make that likely: the answer
     * may be a large part of the ground set, or the people are many. */
    ranged.picks += matroid_has_costs(request->matroid) ? auction_picks(rank) : 0;
    struct terms terms = calibrate(ranged, request->privacy, request->neighbours);
    bool is_likely = 3 * (rank + request->include.count) >= request->objective.items ||
                     signal_of((double)request->expected_agents, terms, rank, request->objective.items) >=
                         SIGNAL_FOR_SIGNED_VOTES;
    return rank > 0 && is_likely ? ranged : wallets;
}

bool plan_picks(struct run *run, struct accounting first_accounting, double people, struct plan *plan)
{
    *plan = (struct plan){first_accounting, .rows = MOST_ROWS_READ};
    if (plan->accounting.scheme == SCHEME_COMPOSITION)
        return true;
    struct accounting ranged = {SCHEME_RANGE, true, picks_of(&run->constraint, 0, false), 1};
    plan->accounting = (struct accounting){SCHEME_WALLETS, .kept = 1};
    struct stakes stakes = {.at_most = people};
    /* Where even everyone's whole value would change no choice, there is nothing to find out. */
    bool asks = run->monotone ? plan_signal(run, plan->accounting, people) >= SIGNAL_AGAINST_TRAPS
                              : plan_signal(run, ranged, people) >= SIGNAL_FOR_SIGNED_VOTES;
    if (asks && !count_stakes(run, people, &stakes))
        return false;
    if (!run->monotone && plan_signal(run, ranged, stakes.moved) >= SIGNAL_FOR_SIGNED_VOTES)
        plan->accounting = ranged;
    if (plan->accounting.scheme == SCHEME_WALLETS) {
        double wanted = sample_size(run, stakes.at_most, false) / stakes.at_most;
        plan->accounting.kept = fmin(1, wanted);
        /* Rows of one person are alike, so twice as many are read as there should be people. */
        plan->rows = (uint32_t)fmin(MOST_ROWS_READ, ceil(2 * fmax(1, wanted)));
    }
    plan->signal = plan_signal(run, plan->accounting, stakes.at_most);
    plan_phases(run, plan, people, run->monotone || plan->accounting.signed_votes ? stakes.at_least : 0);
    plan->seeks_peak = !run->monotone && plan->sweeps == 0;
    plan->accounting.picks = picks_of(&run->constraint, plan->sweeps, plan->starts_twice);
    return true;
}

void plan_bound(const struct run *run, struct solve_quote *quote)
{
    const struct constraint *constraint = &run->constraint;
    bool climbs = continuous_guarantees_more(run), twice = climbs || constraint->has_costs;
    quote->workload.picks = picks_of(constraint, twice ? SWEEPS_FOR_EACH_START : 1, twice);
    quote->workload.climb_picks = climbs ? PLAN_CLIMB_ROUNDS * constraint->rank : 0;
}
