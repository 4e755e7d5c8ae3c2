#include "solve/privacy/sampler.h"

#include "base/memory.h"
#include "solve/privacy/coin.h"

#include <stdlib.h>

/* Priors are read to 2^-20 nats, and up to a size that fits 64 bits in that unit. */
enum {
    PRIOR_BITS = 20
};
static const float MOST_PRIOR = 0x1p42F;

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
        .scores = NEW_ARRAY(_Atomic int64_t, items),
        .ceilings = NEW_ARRAY(int64_t, items),
        .counted_at = NEW_ARRAY(uint64_t, items),
        .listed_at = NEW_ARRAY(uint64_t, items),
        .contenders = NEW_ARRAY(struct contender, items),
        .batch = NEW_ARRAY(uint32_t, items),
    };
    if (!sampler->scores || !sampler->ceilings || !sampler->counted_at || !sampler->listed_at ||
        !sampler->contenders || !sampler->batch)
        return false;
    for (uint32_t item = 0; item < items; item++)
        sampler->ceilings[item] = UNBOUNDED;
    sampler_forget(sampler);
    return true;
}

void sampler_release(struct sampler *sampler)
{
    free((void *)sampler->scores);
    free(sampler->ceilings);
    free(sampler->counted_at);
    free(sampler->listed_at);
    free(sampler->contenders);
    free(sampler->batch);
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

void sampler_forget_item(struct sampler *sampler, uint32_t item)
{
    atomic_store_explicit(&sampler->scores[item], sampler->ceilings[item], memory_order_relaxed);
}

wide_nats sampler_weight(const struct sampler *sampler, const struct tally *tally,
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
    return (struct contender){sampler_weight(picking->sampler, picking->tally, picking->contest, place),
                              place};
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
        contenders[at] = contender_at(picking, contenders[at].place);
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
    picking->best = contender_at(picking, 0);
    for (size_t place = 1; place < picking->contest->candidates.count; place++) {
        struct contender contender = contender_at(picking, place);
        if (leads(contender, picking->best))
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

/* Each trial accepts a uniform candidate with probability exp(weight - best), in two steps: from the best
 * down to its bound, and only then from its bound down to its weight. */
static bool draw(struct picking *picking, size_t *winner)
{
    struct random *random = picking->contest->random;
    for (;;) {
        *winner = random_below(random, (uint32_t)picking->contest->candidates.count);
        struct contender drawn = contender_at(picking, *winner), exact = drawn;
        if (!coin_exp(random, picking->best.bound - drawn.bound))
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
    if (!count_unbounded(&picking) || !count_favourite(&picking) || !count_challengers(&picking))
        return false;
    *winner = picking.best.place;
    return !contest->random || draw(&picking, winner);
}
