#include "solve/privacy/door.h"

#include "base/memory.h"
#include "solve/objective/proxy.h"
#include "solve/privacy/census.h"
#include "solve/privacy/sampler.h"

#include <math.h>
#include <stdlib.h>

enum {
    COUNT_PRICE_DIVISOR = 100,
    SECRET_STREAM = 0,
};

static const double SHARPEST = 0x1p24;

/* Without privacy, scores are the plain sums of gains. */
static const struct terms NO_TERMS = {.signed_votes = true, .limit = INT64_MAX, .picks = UINT32_MAX};

enum door_state {
    DOOR_SHUT,
    DOOR_OPEN,
    DOOR_FAILED,
};

struct door {
    enum door_state state;
    struct objective_spec spec;
    bool is_private;
    enum neighbours neighbours;
    struct amount budget; /* what is left for the picks */
    struct crowd everyone;
    struct random random;
    bool knows_size;
    double size;

    struct terms terms; /* `picks` counts down */
    uint32_t *kept;
    struct solution solution;
    struct poll poll;
    struct sampler sampler;
};

struct door *door_new(const struct solve_request *request, struct amount budget, struct crowd everyone,
                      struct solve_control *control)
{
    struct door *door = NEW(struct door);
    if (!door)
        return NULL;
    door->spec = request->objective;
    door->is_private = !request->without_privacy;
    door->neighbours = request->neighbours;
    door->budget = budget;
    door->everyone = everyone;
    door->poll.control = control;
    if (request->seeded)
        random_seed(&door->random, request->seed, SECRET_STREAM);
    else
        random_init(&door->random);

    bool size_is_public = !door->is_private || door->neighbours == NEIGHBOURS_REPLACE;
    door->knows_size = size_is_public || request->expected_agents > 0;
    door->size = size_is_public ? everyone.count : (double)request->expected_agents;
    return door;
}

void door_free(struct door *door)
{
    if (!door)
        return;
    sampler_release(&door->sampler);
    wallets_release(&door->poll.wallets);
    objective_free(door->poll.objective);
    solution_release(&door->solution);
    free(door->kept);
    random_wipe(&door->random);
    free(door);
}

double door_size(struct door *door)
{
    int64_t price = door->budget.epsilon / COUNT_PRICE_DIVISOR;
    uint64_t rate = calibrate_count(price);
    if (!door->knows_size && door->state == DOOR_SHUT && rate > 0) {
        door->budget.epsilon -= price;
        door->size = fmax(0, (double)census_count(&door->random, door->everyone.count, rate));
        door->knows_size = true;
    }
    return door->size;
}

struct terms door_terms(const struct door *door, struct wish wish)
{
    return door->is_private ? calibrate(wish, door->budget, door->neighbours) : NO_TERMS;
}

static bool note_outcome(struct door *door, bool ok)
{
    if (!ok)
        door->state = DOOR_FAILED;
    return ok;
}

static struct objective *open_proxy(struct door *door, const struct objective_source *source,
                                    uint32_t samples)
{
    uint16_t *thresholds = array_new(samples, door->spec.items * sizeof *thresholds);
    if (!thresholds)
        return NULL;
    for (size_t at = 0; at < (size_t)samples * door->spec.items; at++)
        thresholds[at] = (uint16_t)random_word(&door->random);
    return proxy_open(source, thresholds, samples);
}

static bool open_sample(struct door *door, uint32_t samples)
{
    struct objective_source source = {&door->spec, door->everyone, &door->solution, door->poll.control->team,
                                      &door->poll.control->stop};
    if (door->terms.rate > 0) {
        door->kept = census_sample(&door->random, door->everyone, door->terms.rate, &source.crowd);
        if (!door->kept)
            return false;
    }
    if (!solution_init(&door->solution, door->spec.items) || !sampler_init(&door->sampler, door->spec.items))
        return false;
    door->poll.objective = samples ? open_proxy(door, &source, samples) : objective_open(&source);
    return door->poll.objective && wallets_open(&door->poll.wallets, &door->terms, source.crowd.count);
}

bool door_open(struct door *door, struct wish wish, uint32_t samples)
{
    if (door->state != DOOR_SHUT)
        return note_outcome(door, false);
    door->terms = door_terms(door, wish);
    door->state = DOOR_OPEN;
    return note_outcome(door, open_sample(door, samples));
}

bool door_restart(struct door *door, struct stride stride)
{
    if (door->state != DOOR_OPEN || stride.rounds == 0)
        return note_outcome(door, false);
    solution_clear(&door->solution, stride);
    sampler_forget(&door->sampler);
    return note_outcome(door, door->poll.objective->cleared(door->poll.objective));
}

/* NaN becomes 0. */
static uint64_t fixed_sharpness(double sharpness)
{
    return sharpness > 0 ? (uint64_t)ldexp(fmin(sharpness, SHARPEST), SHARPNESS_BITS) : 0;
}

static void quote(struct door *door, uint64_t sharpness)
{
    if (wallets_quote(&door->poll.wallets, sharpness))
        sampler_forget(&door->sampler);
}

static uint64_t allowed_sharpness(struct door *door, double wanted)
{
    if (!door->is_private)
        return 1;
    if (!door->terms.has_wallets) {
        if (door->terms.picks == 0)
            return 0;
        door->terms.picks--;
    }
    return fixed_sharpness(wanted);
}

bool door_pick(struct door *door, const struct ballot *ballot, uint32_t *winner)
{
    if (door->state != DOOR_OPEN || ballot->candidates.count == 0 || door->poll.control->stop)
        return note_outcome(door, false);
    quote(door, allowed_sharpness(door, ballot->sharpness));
    struct contest contest = {.candidates = ballot->candidates};
    if (door->is_private) {
        contest.priors = ballot->priors;
        contest.random = &door->random;
    }
    size_t place = 0;
    if (!sampler_pick(&door->sampler, &door->poll, &contest, &place))
        return note_outcome(door, false);
    uint32_t picked = ballot->candidates.items[place];
    if (picked < door->spec.items && !poll_charge(&door->poll, picked))
        return note_outcome(door, false);
    *winner = picked;
    return true;
}

double door_level(const struct door *door, uint32_t item)
{
    return door->state == DOOR_OPEN && item < door->spec.items ? door->solution.level[item] : 0;
}

static bool move(struct door *door, uint32_t item, double level)
{
    double before = door_level(door, item);
    if (door->state != DOOR_OPEN || (level < before && door->solution.stride.rounds > 1))
        return note_outcome(door, false);
    if (item >= door->spec.items || level == before)
        return true;
    solution_set(&door->solution, item, level);
    if (level < before || !objective_diminishes(&door->spec, door->solution.stride))
        sampler_forget(&door->sampler);
    sampler_forget_item(&door->sampler, item);
    return note_outcome(door, door->poll.objective->moved(door->poll.objective, item, before));
}

bool door_raise(struct door *door, uint32_t item)
{
    return move(door, item, stride_next(door->solution.stride, door_level(door, item)));
}

bool door_fix(struct door *door, uint32_t item)
{
    return move(door, item, 1);
}

bool door_drop(struct door *door, uint32_t item)
{
    return move(door, item, 0);
}

bool door_public_gain(struct door *door, uint32_t item, int64_t *gain)
{
    *gain = 0;
    if (door->state != DOOR_OPEN || door->is_private)
        return note_outcome(door, false);
    if (item >= door->spec.items)
        return true;
    quote(door, 1);
    if (!poll_scores(&door->poll, (struct item_list){&item, 1}, door->sampler.scores))
        return note_outcome(door, false);
    *gain = door->sampler.scores[item];
    return true;
}
