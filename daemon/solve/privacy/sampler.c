#include "solve/privacy/sampler.h"

#include "base/memory.h"
#include "solve/privacy/coin.h"

#include <stdlib.h>

/* Priors are read to 2^-20 nats, and up to a size that fits 64 bits in that unit. */
enum {
    PRIOR_BITS = 20
};
static const float MOST_PRIOR = 0x1p42F;

enum {
    MOST_CANDIDATES = 1 << 30
};

struct contender {
    wide_nats bound;
    size_t place;
};

/* One pick in progress. */
struct picking {
    struct sampler *sampler;
    const struct tally *tally;
    const struct contest *contest;
    struct contender best;
};

bool sampler_init(struct sampler *sampler, uint32_t items)
{
    *sampler = (struct sampler){
        .items = items,
        .scores = NEW_ARRAY(int64_t, items),
        .ceilings = NEW_ARRAY(int64_t, items),
        .counted_at = NEW_ARRAY(uint64_t, items),
        .listed_at = NEW_ARRAY(uint64_t, items),
        .batch = NEW_ARRAY(uint32_t, items),
    };
    if (!sampler->scores || !sampler->ceilings || !sampler->counted_at || !sampler->listed_at ||
        !sampler->batch)
        return false;
    for (uint32_t item = 0; item < items; item++)
        sampler->ceilings[item] = UNBOUNDED;
    sampler_forget(sampler);
    return true;
}

void sampler_release(struct sampler *sampler)
{
    free(sampler->scores);
    free(sampler->ceilings);
    free(sampler->counted_at);
    free(sampler->listed_at);
    free(sampler->contenders);
    free(sampler->batch);
    free(sampler->bounds);
}

bool sampler_count_ceilings(struct sampler *sampler, const struct tally *tally)
{
    for (uint32_t item = 0; item < sampler->items; item++)
        sampler->batch[item] = item;
    if (!tally_scores(tally, (struct item_list){sampler->batch, sampler->items}, sampler->scores))
        return false;
    for (uint32_t item = 0; item < sampler->items; item++)
        sampler->ceilings[item] = sampler->scores[item];
    return true;
}

void sampler_forget(struct sampler *sampler)
{
    for (uint32_t item = 0; item < sampler->items; item++)
        sampler_forget_item(sampler, item);
}

inline void sampler_forget_item(struct sampler *sampler, uint32_t item)
{
    sampler->scores[item] = sampler->ceilings[item];
}

inline wide_nats sampler_weight(const struct sampler *sampler, const struct tally *tally,
                                const struct contest *contest, size_t place)
{
    uint32_t item = contest->candidates.items[place];
    wide_nats weight =
        item < sampler->items ? (wide_nats)sampler->scores[item] * tally->wallets.sharpness : 0;
    if (contest->priors) {
        float prior = contest->priors[place];
        prior = prior > MOST_PRIOR ? MOST_PRIOR : prior > -MOST_PRIOR ? prior : -MOST_PRIOR;
        weight += (wide_nats)(int64_t)(prior * (1 << PRIOR_BITS)) * (NAT_ONE >> PRIOR_BITS);
    }
    return weight;
}

static struct contender contender_at(const struct picking *picking, size_t place)
{
    return (struct contender){picking->sampler->bounds[place], place};
}

static struct contender weigh(struct picking *picking, size_t place)
{
    picking->sampler->bounds[place] =
        sampler_weight(picking->sampler, picking->tally, picking->contest, place);
    return contender_at(picking, place);
}

static bool is_exact(const struct picking *picking, size_t place)
{
    uint32_t item = picking->contest->candidates.items[place];
    return item >= picking->sampler->items || picking->sampler->counted_at[item] == picking->sampler->now;
}

/* Of equals, the earlier candidate leads. */
static bool leads(struct contender one, struct contender other)
{
    return one.bound > other.bound || (one.bound == other.bound && one.place < other.place);
}

static int leaders_first(const void *one, const void *other)
{
    return leads(*(const struct contender *)one, *(const struct contender *)other) ? -1 : 1;
}

/* Makes the contenders' bounds exact. None of them is a dummy. */
static bool recount(struct picking *picking, struct contender *contenders, size_t count)
{
    struct sampler *sampler = picking->sampler;
    for (size_t at = 0; at < count; at++) {
        sampler->batch[at] = picking->contest->candidates.items[contenders[at].place];
        sampler->counted_at[sampler->batch[at]] = sampler->now;
    }
    if (!tally_scores(picking->tally, (struct item_list){sampler->batch, count}, sampler->scores))
        return false;
    for (size_t at = 0; at < count; at++)
        contenders[at] = weigh(picking, contenders[at].place);
    return true;
}

/* Fails if an item is listed twice, for its votes would be counted twice. */
static bool count_unbounded(struct picking *picking)
{
    struct sampler *sampler = picking->sampler;
    struct item_list candidates = picking->contest->candidates;
    size_t count = 0;
    for (size_t place = 0; place < candidates.count; place++) {
        uint32_t item = candidates.items[place];
        if (item >= sampler->items)
            continue;
        if (sampler->listed_at[item] == sampler->now)
            return false;
        sampler->listed_at[item] = sampler->now;
        if (sampler->scores[item] == UNBOUNDED)
            sampler->contenders[count++].place = place;
    }
    return recount(picking, sampler->contenders, count);
}

/* Starts from the exact weight of the candidate with the highest bound. */
static bool count_favourite(struct picking *picking)
{
    picking->best = weigh(picking, 0);
    for (size_t place = 1; place < picking->contest->candidates.count; place++) {
        struct contender contender = weigh(picking, place);
        if (contender.bound > picking->best.bound)
            picking->best = contender;
    }
    return is_exact(picking, picking->best.place) || recount(picking, &picking->best, 1);
}

/* Leaves in `best` an exact weight that no other weight or bound exceeds. */
static bool count_challengers(struct picking *picking)
{
    struct contender *challengers = picking->sampler->contenders;
    size_t count = 0;
    for (size_t place = 0; place < picking->contest->candidates.count; place++) {
        struct contender contender = contender_at(picking, place);
        if (!leads(contender, picking->best))
            continue;
        if (is_exact(picking, place))
            picking->best = contender;
        else
            challengers[count++] = contender;
    }
    qsort(challengers, count, sizeof *challengers, leaders_first);
    for (size_t done = 0; done < count && leads(challengers[done], picking->best);) {
        /* Batches grow with the work done, so that long searches can be shared and short ones waste little.
         */
        size_t end = done + 1;
        while (end < count && end < done + done / 2 + 2 && leads(challengers[end], picking->best))
            end++;
        if (!recount(picking, challengers + done, end - done))
            return false;
        for (; done < end; done++)
            if (leads(challengers[done], picking->best))
                picking->best = challengers[done];
    }
    return true;
}

/* A trial ends with each candidate at a chance proportional to exp(its weight - the best).
 *
 * With at most 2^k candidates, one is "far" if its bound is k nats or more below the best. Each near one has
 * a slot of its own. The far ones share one slot, in which each has a chance of 2^-k, and a coin that is 2^k
 * times as likely makes up for that. The first coin goes from the best down to a bound; only then is the
 * candidate counted, for a second coin from its bound down to its weight. */
static bool draw(struct picking *picking, size_t *winner)
{
    struct random *random = picking->contest->random;
    const wide_nats *bounds = picking->sampler->bounds;
    struct contender *near = picking->sampler->contenders;
    size_t count = picking->contest->candidates.count;
    uint32_t k = 0, near_count = 0;
    while (count > (size_t)1 << k)
        k++;
    wide_nats far_from = picking->best.bound - (wide_nats)k * NAT_ONE;
    for (size_t place = 0; place < count; place++)
        if (bounds[place] > far_from)
            near[near_count++].place = place;
    for (;;) {
        uint32_t slot = random_below(random, near_count + 1);
        bool is_far = slot == near_count;
        *winner = is_far ? random_below(random, 1U << k) : near[slot].place;
        /* A recount can turn a near candidate into a far one, which then leaves its own slot empty. */
        if (*winner >= count || is_far != (bounds[*winner] <= far_from))
            continue;
        struct contender drawn = contender_at(picking, *winner), exact = drawn;
        if (!coin_exp_doubled(random, picking->best.bound - drawn.bound, is_far ? k : 0))
            continue;
        if (!is_exact(picking, *winner) && !recount(picking, &exact, 1))
            return false;
        if (coin_exp(random, drawn.bound > exact.bound ? drawn.bound - exact.bound : 0))
            return true;
    }
}

bool sampler_pick(struct sampler *sampler, const struct tally *tally, const struct contest *contest,
                  size_t *winner)
{
    struct picking picking = {sampler, tally, contest, .best = {0}};
    sampler->now++;
    if (contest->candidates.count > MOST_CANDIDATES ||
        !RESERVE(sampler->bounds, sampler->bounds_capacity, contest->candidates.count) ||
        !RESERVE(sampler->contenders, sampler->contenders_capacity, contest->candidates.count))
        return false;
    if (!count_unbounded(&picking) || !count_favourite(&picking) || !count_challengers(&picking))
        return false;
    return draw(&picking, winner);
}
