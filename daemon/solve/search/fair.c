#include "solve/search/fair.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <math.h>
#include <string.h>

/* A part has a say if noise moves its mean by no more than this. */
static const double MOST_DOUBT = 0.15;
/* A mean of 1 is so many units of gain, and the mean of everyone counts for this much beside a part's. */
static const double MEAN_ONE = 0x1p52, TOTAL_WEIGHT = 0x1p-12;
/* A part has all that it can get once it lacks no more than this share of everyone's mean. */
static const double NEGLIGIBLE = 0.01;
/* The level is searched to within this share of itself. */
static const double PRECISION = 1.0 / 256;

enum {
    ALL_PARTS = MOST_COMBINATIONS + 1,
    MOST_LEVELS = 12,
};

struct fairness {
    struct set_function function;
    struct sum *sum;
    uint32_t parts;
    const uint32_t *part_of_voter;
    double levels[ALL_PARTS];
    double first_means[ALL_PARTS]; /* under the included items; infinite for a part with no say */
    double means_in_a_unit[ALL_PARTS], total_in_a_unit, first_total;
    int64_t values[ALL_PARTS];   /* over those of the included items */
    int64_t (*rises)[ALL_PARTS]; /* for each slot of a scan */
};

static double mean_of(const struct fairness *fairness, uint32_t part, int64_t value)
{
    return fairness->first_means[part] + (double)value * fairness->means_in_a_unit[part];
}

/* Gains are differences of these, so they add up exactly, in any order. */
static int64_t worth_of(const struct fairness *fairness, uint32_t part, int64_t value)
{
    return (int64_t)(MEAN_ONE * fmin(mean_of(fairness, part, value), fairness->levels[part])) +
           (int64_t)(MEAN_ONE * TOTAL_WEIGHT * fairness->total_in_a_unit * (double)value);
}

static void take_gains(void *context, const struct gains *gains)
{
    const struct fairness *fairness = context;
    int64_t *rises = fairness->rises[gains->slot];
    for (uint32_t at = 0; at < gains->count; at++) {
        uint32_t voter = gains_voter(gains, at);
        rises[fairness->part_of_voter[voter]] += (int64_t)gains->values[at] * fairness->sum->masses[voter];
    }
}

static bool scan(struct fairness *fairness, struct item_list items)
{
    const struct objective *objective = fairness->sum->objective;
    for (size_t slot = 0; slot < items.count; slot++)
        memset(fairness->rises[slot], 0, fairness->parts * sizeof(int64_t));
    for (uint32_t share = 0; share < objective->parts; share++)
        if (!objective->scan(objective, share, items, (struct gains_sink){take_gains, fairness}))
            return false;
    return !*objective->stop;
}

static bool gains(struct set_function *self, struct item_list items, int64_t *totals)
{
    struct fairness *fairness = (struct fairness *)self;
    for (size_t at = 0; at < items.count; at++) {
        size_t left = items.count - at;
        if (at % SCAN_ITEMS == 0 &&
            !scan(fairness, (struct item_list){items.items + at, left < SCAN_ITEMS ? left : SCAN_ITEMS}))
            return false;
        const int64_t *rises = fairness->rises[at % SCAN_ITEMS], *values = fairness->values;
        int64_t total = 0;
        for (uint32_t part = 0; part < fairness->parts; part++)
            total += rises[part] ? worth_of(fairness, part, values[part] + rises[part]) -
                                       worth_of(fairness, part, values[part])
                                 : 0;
        totals[items.items[at]] = total;
    }
    return true;
}

/* While the item is out of the set. */
static bool count_item(struct fairness *fairness, uint32_t item, int64_t sign)
{
    bool ok = scan(fairness, (struct item_list){&item, 1});
    for (uint32_t part = 0; part < fairness->parts; part++)
        fairness->values[part] += sign * fairness->rises[0][part];
    return ok;
}

static bool add(struct set_function *self, uint32_t item)
{
    struct fairness *fairness = (struct fairness *)self;
    return count_item(fairness, item, 1) && fairness->sum->function.add(&fairness->sum->function, item);
}

static bool drop(struct set_function *self, uint32_t item)
{
    struct fairness *fairness = (struct fairness *)self;
    return fairness->sum->function.drop(&fairness->sum->function, item) && count_item(fairness, item, -1);
}

static bool clear(struct set_function *self)
{
    struct fairness *fairness = (struct fairness *)self;
    memset(fairness->values, 0, sizeof fairness->values);
    return fairness->sum->function.clear(&fairness->sum->function);
}

/* A plan's means; they are infinite for a part with no say. */
struct plan {
    uint32_t items[LIMIT_RANK], count;
    double means[ALL_PARTS], total;
};

struct levelling {
    struct fairness *fairness;
    struct constraint *constraint;
    enum effort effort;
    struct solve_control *control;
    struct plan plain;
    double enough[ALL_PARTS]; /* the mean at which a part has all that it can get; infinite until that is
                                 known */
};

/* Searches from the plan, and puts the answer in its place. */
static bool improve(struct levelling *levelling, struct set_function *function, enum effort effort,
                    struct plan *plan)
{
    struct fairness *fairness = levelling->fairness;
    struct item_set set = {plan->items, plan->count};
    bool ok = search_best(function, levelling->constraint, effort, levelling->control, &set) &&
              clear(&fairness->function);
    plan->count = set.count;
    for (uint32_t at = 0; ok && at < set.count; at++)
        ok = add(&fairness->function, set.items[at]);
    plan->total = fairness->first_total;
    for (uint32_t part = 0; part < fairness->parts; part++) {
        plan->means[part] = mean_of(fairness, part, fairness->values[part]);
        plan->total += (double)fairness->values[part] * fairness->total_in_a_unit;
    }
    return ok;
}

/* The lowest mean of a part that could get more, or 1. What a part can get is found only once it is the
 * lowest. */
static bool find_level(struct levelling *levelling, const struct plan *plan, double *level)
{
    struct fairness *fairness = levelling->fairness;
    uint32_t lowest = fairness->parts;
    *level = 1;
    for (uint32_t part = 0; part < fairness->parts; part++) {
        if (plan->means[part] < fmin(*level, levelling->enough[part])) {
            *level = plan->means[part];
            lowest = part;
        }
    }
    if (lowest == fairness->parts || isfinite(levelling->enough[lowest]))
        return true;
    for (uint32_t part = 0; part < fairness->parts; part++)
        fairness->levels[part] = part == lowest;
    struct plan alone = {.count = 0};
    if (!improve(levelling, &fairness->function, EFFORT_QUICK, &alone))
        return false;
    levelling->enough[lowest] =
        fmax(alone.means[lowest] - NEGLIGIBLE * levelling->plain.total, levelling->plain.means[lowest]);
    return find_level(levelling, plan, level);
}

/* The parts that get nothing, and could get more. */
static uint32_t count_unserved(const struct levelling *levelling, const struct plan *plan)
{
    uint32_t count = 0;
    for (uint32_t part = 0; part < levelling->fairness->parts; part++)
        count += plan->means[part] <= 0 && levelling->enough[part] > 0;
    return count;
}

/* Of two plans at one level. With too few items for all the parts every plan's level is 0, and the total
 * alone would then give the plain plan. */
static bool wins_tie(const struct levelling *levelling, const struct plan *plan, const struct plan *rival)
{
    uint32_t unserved = count_unserved(levelling, plan), rivals = count_unserved(levelling, rival);
    return unserved == rivals ? plan->total > rival->total : unserved < rivals;
}

/* After the best total, it tries the level 1, which shows how high a level can be at most. It then halves the
 * range, and last raises the total at the best level that was reached. */
static bool search_levels(struct levelling *levelling, struct plan *best)
{
    struct fairness *fairness = levelling->fairness;
    double reached = 0, high = 1;
    if (!improve(levelling, &fairness->sum->function, levelling->effort, &levelling->plain) ||
        !find_level(levelling, &levelling->plain, &reached))
        return false;
    *best = levelling->plain;
    for (int tries = 0, is_last = false; !is_last; tries++) {
        is_last = tries == MOST_LEVELS || high - reached <= PRECISION * high;
        double wanted = is_last ? reached : tries ? (reached + high) / 2 : 1, level = 0, highest = 0;
        for (uint32_t part = 0; part < fairness->parts; part++)
            fairness->levels[part] = fmin(wanted, levelling->enough[part]);
        struct plan tried = *best;
        if (!improve(levelling, &fairness->function,
                     levelling->effort == EFFORT_THOROUGH ? EFFORT_PAID : EFFORT_QUICK, &tried) ||
            !find_level(levelling, &tried, &level))
            return false;
        for (uint32_t part = 0; part < fairness->parts; part++)
            highest = isfinite(tried.means[part]) ? fmax(highest, tried.means[part]) : highest;
        high = level >= wanted ? high : tries ? wanted : highest;
        if (level > reached || (level == reached && wins_tie(levelling, &tried, best))) {
            reached = level;
            *best = tried;
        }
    }
    return true;
}

uint32_t fair_most_searches(const struct division *division)
{
    return 1 + (MOST_LEVELS + 1) + division->parts;
}

bool fair_search(struct sum *sum, struct constraint *constraint, const struct division *division,
                 const struct part_total *included, enum effort effort, struct solve_control *control,
                 struct item_set *best)
{
    struct cohort rows = sum->source.cohort;
    AUTO_FREE uint32_t *parts = NEW_ARRAY(uint32_t, rows.count),
                       *part_of_voter = NEW_ARRAY(uint32_t, rows.count);
    AUTO_FREE int64_t(*rises)[ALL_PARTS] = array_new(SCAN_ITEMS, sizeof *rises);
    if (!parts || !part_of_voter || !rises || !parts_of_rows(division, rows, &control->stop, parts))
        return false;
    for (uint32_t voter = 0; voter < rows.count; voter++)
        part_of_voter[voter] = parts[objective_place_of(sum->objective, voter)];
    struct fairness fairness = {{gains, add, drop, clear, NULL, sum->function.items, true,
                                 sum->function.diminishes, .pick_time = 4 * sum->function.pick_time},
                                sum,
                                division->parts + 1,
                                part_of_voter,
                                .rises = rises};
    struct levelling levelling = {&fairness, constraint, effort, control, .plain.count = 0};
    double everyone = 0x1p-30;
    for (uint32_t part = 0; part < fairness.parts; part++) {
        bool has_say =
            part < division->parts && parts_doubt(rows.agents, included[part].weight) <= MOST_DOUBT;
        fairness.first_means[part] = has_say ? included[part].value / included[part].weight : INFINITY;
        fairness.means_in_a_unit[part] = has_say ? sum->people_in_a_unit / included[part].weight : 0;
        fairness.first_total += included[part].value;
        everyone += included[part].weight;
        levelling.enough[part] = INFINITY;
    }
    fairness.total_in_a_unit = sum->people_in_a_unit / everyone;
    fairness.first_total /= everyone;
    struct plan plan;
    if (!search_levels(&levelling, &plan))
        return false;
    best->count = plan.count;
    memcpy(best->items, plan.items, plan.count * sizeof *plan.items);
    return true;
}
