#include "solve/algorithm/schedule.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Later phases have the last word, so each gets this much more of a wallet than the one before. */
static const double PHASE_GROWTH = 1.5;
/* Beyond this signal, sharpness is no longer worth a risk that an outlying cohort's wallets run dry. */
static const double AMPLE_SIGNAL = 500;
/* Nats in favour of the item that a polish pick would replace. */
static const float INCUMBENCY = 2;

/* An agent's gains over a phase come to about this many times the gap between chosen sites. */
static const double GAPS_GAINED = 4;
/* Sites are expected to be at least this share of the usual gap apart. */
static const double EXPECTED_GAP = 0.8;

bool schedule_init(struct schedule *schedule, struct plan plan, const struct run *run)
{
    const struct objective_spec *spec = &run->request->objective;
    *schedule = (struct schedule){.plan = plan, .priors = NEW_ARRAY(float, run_most_candidates(run))};
    return schedule->priors && (spec->kind != KIND_POINTS || spacing_init(&schedule->spacing, spec));
}

void schedule_release(struct schedule *schedule)
{
    free(schedule->priors);
    spacing_release(&schedule->spacing);
}

static double phase_share(const struct schedule *schedule)
{
    return pow(PHASE_GROWTH, schedule->phase) * (PHASE_GROWTH - 1) /
           (pow(PHASE_GROWTH, schedule->plan.sweeps + 1) - 1) / (schedule->plan.starts_twice ? 2 : 1);
}

/* Gains shrink from pick to pick, about as t^-1.5. The least total noise for a wallet then has the sharpness
 * rise as t^0.75. A weak signal makes it worth emptying some wallets early. But where polish follows, no
 * agent may overspend: one that could not defend its item would see it swapped for a worse one. */
static double greedy_schedule(const struct schedule *schedule, const struct run *run)
{
    double included = run->constraint.included_count;
    double rising = pow(included + run->set.count + 1, 0.75) / sqrt(included + run->constraint.rank);
    if (schedule->plan.sweeps > 0)
        return fmin(2.5 * rising, 1);
    return fmax(0.8, fmin(1.7 * pow(schedule->plan.signal, -0.22), 2.2)) * rising;
}

/* Under `coverage` each hit gains 1/cap, and gains do not shrink. A wallet need last only for the hits that
 * an agent can have, and with a weak signal for fewer. */
static double hits_to_afford(const struct schedule *schedule, const struct run *run)
{
    double possible = fmin(run->request->objective.cap, run->constraint.rank);
    return schedule->plan.sweeps ? possible : fmin(possible, 1 + sqrt(schedule->plan.signal));
}

/* The mean log-distance, in reaches, from these sites to the nearest other chosen one. */
static double mean_log_gap(const struct spacing *spacing, struct item_list sites)
{
    double sum = 0;
    for (size_t at = 0; at < sites.count; at++)
        sum += fmin(spacing_log_gap(spacing, sites.items[at]), 1);
    return sum / (double)sites.count;
}

/* A site close to a chosen one can serve few, in proportion to the area between them. */
static float site_prior(double log_gap, double usual)
{
    return (float)(2 * fmin(0, log_gap - fmin(usual + log(EXPECTED_GAP), 0)));
}

/* Sets the priors, and returns how much of its range an agent is likely to gain in a phase. That is little
 * when the chosen sites are close together beside the facility's scale. */
static double advise_on_sites(struct schedule *schedule, const struct run *run, struct item_list candidates)
{
    spacing_follow(&schedule->spacing, run);
    if (schedule->spacing.chosen_count == 0)
        return 1;
    struct item_list chosen = {schedule->spacing.chosen, schedule->spacing.chosen_count};
    double open = mean_log_gap(&schedule->spacing, candidates);
    double usual = chosen.count < 2 ? open : mean_log_gap(&schedule->spacing, chosen);
    for (size_t at = 0; at < candidates.count; at++)
        schedule->priors[at] = site_prior(spacing_log_gap(&schedule->spacing, candidates.items[at]), usual);
    /* Chosen sites may huddle because `include` or the matroid says so, and then the candidates tell more. */
    double gap = fmax(exp(usual), exp(open) / 2);
    return fmin(1, GAPS_GAINED * gap * sqrt(fmax(1, schedule->plan.signal / AMPLE_SIGNAL)));
}

void schedule_advise(void *context, const struct run *run, struct pick_request *pick)
{
    struct schedule *schedule = context;
    const struct objective_spec *spec = &run->request->objective;
    bool whole = run->step_size.rounds == 1;
    for (size_t at = 0; at < pick->candidates.count; at++)
        schedule->priors[at] = 0;
    pick->priors = schedule->priors;
    /* An auction's last candidate is a dummy, which is nowhere. */
    struct item_list sites = pick->candidates;
    sites.count -= sites.items[sites.count - 1] >= spec->items;
    double likely_gain = spec->kind == KIND_POINTS && whole ? advise_on_sites(schedule, run, sites) : 1;
    if (!run->terms.has_wallets)
        return;
    pick->sharpness *= phase_share(schedule);
    if (plan_is_all_or_nothing(spec) || !whole)
        return;
    if (spec->type == OBJECTIVE_COVERAGE) {
        pick->sharpness *= spec->cap / hits_to_afford(schedule, run);
        return;
    }
    pick->sharpness *= (schedule->phase ? 1 : greedy_schedule(schedule, run)) / likely_gain;
    if (schedule->phase)
        schedule->priors[0] += INCUMBENCY;
}
