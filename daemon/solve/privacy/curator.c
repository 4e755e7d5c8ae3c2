#include "solve/privacy/curator.h"

#include "base/memory.h"
#include "solve/objective/proxy.h"
#include "solve/privacy/histogram.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/sampler.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum {
    COUNT_PRICE_DIVISOR = 100,
    SECRET_STREAM = 0,
    ROWS_STREAM = 3,
};

static const double SHARPEST = 0x1p24;
/* The time of a count by parts: for sorting the rows, and for adding a bin to its run. */
static const double PASSES_TO_SORT = 2, SHARE_OF_A_BIN = 0.01;

enum curator_state {
    CURATOR_NEW,
    CURATOR_OPEN,
    CURATOR_FAILED,
};

struct curator {
    enum curator_state state;
    struct objective_spec spec;
    struct solve_control *control;
    enum neighbours neighbours;
    struct amount budget; /* what is left */
    int64_t reserve;      /* the epsilon that the picks leave for later counts */
    struct cohort everyone;
    struct sample thinned; /* whom the counts read, if not everyone */
    struct nearest_memo nearest;
    struct random random;
    struct random row_random; /* apart, so that under a seed more rows alone change no pick */
    bool knows_size;
    double size;

    struct terms terms; /* `picks` counts down */
    struct reading_limits limits;
    struct sample sample;
    struct voters voters;
    struct solution solution;
    struct tally tally;
    struct sampler sampler;

    struct workload work; /* from the calls' arguments alone */
    double counted_share; /* of the people, in `thinned` */
    double scored;        /* the candidates of all picks */
    double idle_since, idle_seconds;
};

/* Not the wall's time, which whoever loads the machine at a chosen moment could lengthen. */
static double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static struct curator *start_reading(struct curator *curator)
{
    curator->idle_seconds += seconds_now() - curator->idle_since;
    return curator;
}

static void stop_reading(struct curator **curator)
{
    (*curator)->idle_since = seconds_now();
}

/* Opens each function that touches agents. The time outside them is shown to analysts. */
#define READING(curator)                                                                                     \
    __attribute__((cleanup(stop_reading), unused)) struct curator *reading = start_reading(curator)

struct curator *curator_new(const struct solve_request *request, struct amount budget, struct cohort everyone,
                            struct solve_control *control)
{
    struct curator *curator = NEW(struct curator);
    if (!curator)
        return NULL;
    curator->spec = request->objective;
    curator->control = control;
    curator->neighbours = request->neighbours;
    curator->budget = budget;
    curator->everyone = everyone;
    curator->limits = (struct reading_limits){MOST_ROWS_READ, MOST_ROWS_READ, MOST_ENTRIES_READ};
    if (request->seeded) {
        random_seed(&curator->random, request->seed, SECRET_STREAM);
        random_seed(&curator->row_random, request->seed, ROWS_STREAM);
    } else {
        random_init(&curator->random);
        random_init(&curator->row_random);
    }

    bool size_is_public = curator->neighbours == NEIGHBOURS_REPLACE && !cohort_is_filtered(everyone);
    curator->knows_size = size_is_public || request->expected_agents > 0;
    curator->size = (double)(size_is_public ? cohort_people(everyone) : request->expected_agents);
    curator->counted_share = 1;
    curator->idle_since = seconds_now();
    return curator;
}

void curator_free(struct curator *curator)
{
    if (!curator)
        return;
    if (curator->work.picks > 0)
        curator->work.unscored = fmax(0, 1 - curator->scored / curator->work.picks / curator->spec.items);
    curator->control->workload = curator->work;
    curator->control->search_seconds = start_reading(curator)->idle_seconds;
    sampler_release(&curator->sampler);
    wallets_release(&curator->tally.wallets);
    objective_free(curator->tally.objective);
    solution_release(&curator->solution);
    voters_release(&curator->voters);
    sample_release(&curator->sample);
    sample_release(&curator->thinned);
    nearest_release(&curator->nearest);
    random_wipe(&curator->random);
    random_wipe(&curator->row_random);
    free(curator);
}

double curator_size(struct curator *curator)
{
    READING(curator);
    int64_t price = curator->budget.epsilon / COUNT_PRICE_DIVISOR;
    uint64_t rate = calibrate_count(price);
    if (!curator->knows_size && curator->state == CURATOR_NEW && rate > 0) {
        curator->budget.epsilon -= price;
        curator->size =
            fmax(0, (double)noisy_count(&curator->random, cohort_people(curator->everyone), rate));
        curator->knows_size = true;
    }
    return curator->size;
}

struct terms curator_terms(const struct curator *curator, struct accounting accounting)
{
    return calibrate(accounting, curator->budget, curator->neighbours);
}

void curator_limit_rows(struct curator *curator, uint32_t rows)
{
    curator->limits.rows_per_person = rows > 0 ? rows : 1;
}

static bool note_outcome(struct curator *curator, bool ok)
{
    if (!ok)
        curator->state = CURATOR_FAILED;
    return ok;
}

/* NaN becomes 0. */
static int64_t price_of(const struct curator *curator, double share)
{
    int64_t left = curator->budget.epsilon;
    return share >= 1 ? left : share > 0 ? (int64_t)((double)left * share) : 0;
}

double curator_noise(const struct curator *curator, double share)
{
    return histogram_scale(histogram_rate(price_of(curator, share), curator->neighbours));
}

void curator_reserve(struct curator *curator, double share)
{
    int64_t price = curator->state == CURATOR_NEW ? price_of(curator, share) : 0;
    curator->budget.epsilon -= price;
    curator->reserve += price;
}

void curator_free_reserve(struct curator *curator)
{
    curator->budget.epsilon += curator->state == CURATOR_NEW ? curator->reserve : 0;
    curator->reserve = 0;
}

bool curator_thin(struct curator *curator, double kept)
{
    READING(curator);
    uint64_t rate = (uint64_t)ldexp(-log1p(-fmin(fmax(kept, 1e-9), 1 - 1e-9)), RATE_BITS);
    sample_release(&curator->thinned);
    curator->thinned = (struct sample){0};
    curator->counted_share = fmin(kept, 1);
    return note_outcome(
        curator, kept >= 1 || poisson_sample(&curator->random, curator->everyone, rate, &curator->thinned));
}

bool curator_count(struct curator *curator, const struct bins *bins, double share, double *people)
{
    READING(curator);
    if (curator->state == CURATOR_FAILED)
        return false;
    int64_t price = price_of(curator, share);
    curator->budget.epsilon -= price;
    uint32_t sets = bins->chain ? bins->chain->count : 0;
    curator->work.passes += curator->counted_share * (1 + sets + (bins->runs.count ? PASSES_TO_SORT : 0));
    curator->work.bins +=
        bins_released(bins) + (bins->runs.count ? bins->runs.ends[bins->runs.count - 1] * SHARE_OF_A_BIN : 0);
    for (uint32_t set = 0; set < sets; set++)
        curator->work.valued += curator->counted_share * (double)bins->chain->sets[set].count;
    if (bins->anchors)
        curator->work.anchors = bins->anchors->anchors->items;
    struct bins with_memo = *bins;
    with_memo.memo = &curator->nearest;
    struct cohort counted = curator->thinned.members ? curator->thinned.cohort : curator->everyone;
    return note_outcome(curator,
                        histogram_count(&with_memo, counted, histogram_rate(price, curator->neighbours),
                                        &curator->random, &curator->row_random, curator->control, people));
}

static bool draw_voters(struct curator *curator)
{
    struct cohort kept = curator->everyone;
    if (cohort_people(kept) > MOST_PEOPLE)
        return false;
    if (curator->terms.rate > 0) {
        if (!poisson_sample(&curator->random, curator->everyone, curator->terms.rate, &curator->sample))
            return false;
        kept = curator->sample.cohort;
    }
    return voters_draw(&curator->voters, kept, curator->spec.kind, curator->limits, &curator->row_random);
}

/* Votes that no cap cuts, on the empty solution, bound all later ones. Among points such a bound is too high
 * to spare any counting. */
static bool count_ceilings(struct curator *curator)
{
    if (curator->spec.kind == KIND_POINTS || !objective_diminishes(&curator->spec, UNIT_STEP))
        return true;
    wallets_quote(&curator->tally.wallets, 0);
    return sampler_count_ceilings(&curator->sampler, &curator->tally);
}

static bool open_sample(struct curator *curator, uint32_t samples)
{
    struct tally *tally = &curator->tally;
    if (!draw_voters(curator) || !solution_init(&curator->solution, curator->spec.items) ||
        !sampler_init(&curator->sampler, curator->spec.items))
        return false;
    struct objective_source source = {&curator->spec, curator->voters.rows, &curator->solution,
                                      curator->control->team, &curator->control->stop};
    tally->objective = samples ? proxy_draw(&source, samples, &curator->random) : objective_open(&source);
    return tally->objective &&
           wallets_open(&tally->wallets, &curator->terms, &curator->voters, tally->objective->order) &&
           (samples > 0 || count_ceilings(curator));
}

bool curator_open(struct curator *curator, struct accounting accounting, uint32_t samples)
{
    READING(curator);
    if (curator->state != CURATOR_NEW)
        return note_outcome(curator, false);
    curator->terms = curator_terms(curator, accounting);
    curator->budget = (struct amount){curator->reserve, 0};
    curator->state = CURATOR_OPEN;
    curator->work.samples = samples;
    curator->work.most_sampled = INFINITY;
    curator->work.left_out = 1 - terms_kept(&curator->terms);
    curator->work.rows = curator->limits.rows_per_person;
    return note_outcome(curator, open_sample(curator, samples));
}

bool curator_restart(struct curator *curator, struct step_size step_size)
{
    READING(curator);
    if (curator->state != CURATOR_OPEN || step_size.rounds == 0)
        return note_outcome(curator, false);
    solution_clear(&curator->solution, step_size);
    sampler_forget(&curator->sampler);
    return note_outcome(curator, curator->tally.objective->cleared(curator->tally.objective));
}

/* NaN becomes 0. */
static uint64_t fixed_sharpness(double sharpness)
{
    return sharpness > 0 ? (uint64_t)ldexp(fmin(sharpness, SHARPEST), SHARPNESS_BITS) : 0;
}

static uint64_t allowed_sharpness(struct curator *curator, double wanted)
{
    if (!curator->terms.has_wallets) {
        if (curator->terms.picks == 0)
            return 0;
        curator->terms.picks--;
    }
    return fixed_sharpness(wanted);
}

bool curator_pick(struct curator *curator, const struct pick_request *pick, uint32_t *winner)
{
    READING(curator);
    if (curator->state != CURATOR_OPEN || pick->candidates.count == 0 || curator->control->stop)
        return note_outcome(curator, false);
    if (wallets_quote(&curator->tally.wallets, allowed_sharpness(curator, pick->sharpness)))
        sampler_forget(&curator->sampler);
    curator->work.picks++;
    curator->work.climb_picks += curator->solution.step_size.rounds > 1;
    curator->scored += (double)pick->candidates.count;
    struct contest contest = {pick->candidates, pick->priors, &curator->random};
    size_t place = 0;
    if (!sampler_pick(&curator->sampler, &curator->tally, &contest, &place))
        return note_outcome(curator, false);
    uint32_t picked = pick->candidates.items[place];
    if (picked < curator->spec.items && !tally_charge(&curator->tally, picked))
        return note_outcome(curator, false);
    *winner = picked;
    return true;
}

double curator_level(const struct curator *curator, uint32_t item)
{
    return curator->state == CURATOR_OPEN && item < curator->spec.items ? curator->solution.level[item] : 0;
}

/* Forgets every score that a move could have raised. */
static void forget_after_move(struct curator *curator, uint32_t moved, bool dropped)
{
    const struct objective *objective = curator->tally.objective;
    struct sampler *sampler = &curator->sampler;
    sampler_forget_item(sampler, moved);
    if (!objective_diminishes(&curator->spec, curator->solution.step_size) ||
        (dropped && !objective->regains))
        sampler_forget(sampler);
    else
        for (uint32_t item = 0; dropped && item < sampler->items; item++)
            if (sampler->scores[item] != UNBOUNDED && objective->regains(objective, item))
                sampler_forget_item(sampler, item);
}

static bool move(struct curator *curator, uint32_t item, double level)
{
    READING(curator);
    double before = curator_level(curator, item);
    if (curator->state != CURATOR_OPEN || (level < before && curator->solution.step_size.rounds > 1))
        return note_outcome(curator, false);
    if (item >= curator->spec.items || level == before)
        return true;
    solution_set(&curator->solution, item, level);
    if (!curator->tally.objective->moved(curator->tally.objective, item, before))
        return note_outcome(curator, false);
    forget_after_move(curator, item, level < before);
    return true;
}

bool curator_raise(struct curator *curator, uint32_t item)
{
    return move(curator, item, level_after_step(curator->solution.step_size, curator_level(curator, item)));
}

bool curator_fix(struct curator *curator, uint32_t item)
{
    return move(curator, item, 1);
}

bool curator_drop(struct curator *curator, uint32_t item)
{
    return move(curator, item, 0);
}
