#include "solve/algorithm/auction.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Nats in favour of the dummy, so that chance alone seldom buys an item at any of the many prices. */
static const double RESERVE_NATS = 3;
/* The auction starts where the cheapest item would have to serve this many times the people expected. */
static const double HEADROOM = 2;
/* It ends where the dearest item has a handicap of so many nats. */
static const double LAST_HANDICAP = 0.5;
/* Items that cost less than this share of the dearest do not raise the first price any further. */
static const double NEGLIGIBLE_COST = 1e-4;

struct auction {
    struct adviser inner; /* sets the sharpness */
    float *priors;
    double price; /* in people, for the whole of a limit */
    double bar;   /* in people: what an item must gain, besides its price */
    double spent; /* the sum of the prices paid, which is about the set's value */
};

/* Places are priced like money, or cheap items would take them all and leave the money unspent. */
static double cost_of(const struct run *run, uint32_t item)
{
    return constraint_cost(&run->constraint, item) + run->constraint.slot_cost;
}

static void advise(void *context, const struct run *run, struct pick_request *pick)
{
    struct auction *auction = context;
    if (auction->inner.advise)
        auction->inner.advise(auction->inner.context, run, pick);
    double sharpness = pick->sharpness;
    /* One mistaken challenge would undo the whole auction, so it has to beat every item's luck. */
    double reserve = RESERVE_NATS + (auction->price > 0 ? 0 : log((double)pick->candidates.count));
    for (size_t at = 0; at < pick->candidates.count; at++) {
        uint32_t item = pick->candidates.items[at];
        double people = auction->bar + auction->price * cost_of(run, item);
        auction->priors[at] = (float)(item < run->constraint.items ? -sharpness * people : reserve);
    }
    pick->priors = auction->priors;
}

/* Gives NO_ITEM if the dummy wins, or if nothing fits. */
static bool offer(struct run *run, uint32_t *bought)
{
    size_t count = constraint_candidates(&run->constraint, run->set, 0, run->candidates);
    *bought = NO_ITEM;
    if (count == 0)
        return true;
    run->candidates[count++] = run->constraint.items;
    if (!run_pick(run, count, bought))
        return false;
    *bought = *bought < run->constraint.items ? *bought : NO_ITEM;
    return true;
}

static bool sell(struct run *run, struct auction *auction, double voters)
{
    double dearest = 0, cheapest = INFINITY;
    double most = (double)matroid_member_count(run->request->matroid) + run->constraint.slot_cost;
    for (uint32_t at = 0; at < run->constraint.open_count; at++) {
        double cost = cost_of(run, run->constraint.open[at]);
        dearest = cost <= most ? fmax(dearest, cost) : dearest;
        cheapest = fmin(cheapest, cost);
    }
    dearest = dearest > 0 ? dearest : 1;
    double last = LAST_HANDICAP / fmax(terms_sharpness(&run->terms, 1), 1e-12) / dearest;
    double first = fmax(last, HEADROOM * voters / fmax(cheapest, NEGLIGIBLE_COST * dearest));
    for (uint32_t step = 0, bought; step < AUCTION_PRICES; step += bought == NO_ITEM) {
        auction->price = first * pow(last / first, step / (AUCTION_PRICES - 1.0));
        if (!offer(run, &bought))
            return false;
        if (bought == NO_ITEM)
            continue;
        run->set.items[run->set.count++] = bought;
        auction->spent += auction->price * cost_of(run, bought);
    }
    return true;
}

/* Cheap items can crowd out a dear one that is worth more than all of them. So any item may win against the
 * value of the whole set, and the auction then starts again from that item. */
static bool challenge(struct run *run, struct auction *auction, double voters)
{
    AUTO_FREE uint32_t *held = array_copy(run->set.items, run->set.count, sizeof *held);
    uint32_t count = run->set.count, challenger = NO_ITEM;
    auction->bar = auction->spent;
    auction->price = 0;
    if (!held || !run_restart(run, UNIT_STEP) || !offer(run, &challenger))
        return false;
    auction->bar = 0;
    bool is_new = challenger != NO_ITEM &&
                  constraint_keep_outside(&run->constraint, (struct item_set){held, count}, &challenger, 1);
    if (!is_new) {
        memcpy(run->set.items, held, count * sizeof *held);
        run->set.count = count;
        return run_adopt_set(run);
    }
    run->set.items[run->set.count++] = challenger;
    return sell(run, auction, voters);
}

bool auction_fill(struct run *run, double people)
{
    AUTO_FREE float *priors = NEW_ARRAY(float, run_most_candidates(run));
    struct auction auction = {run->adviser, priors, .price = 0};
    double voters = people * terms_kept(&run->terms);
    run->adviser = (struct adviser){advise, &auction};
    bool ok = priors && sell(run, &auction, voters) && challenge(run, &auction, voters);
    run->adviser = auction.inner;
    return ok && (!run->monotone || run_fill(run));
}
