#include "solve/search/fair.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "solve/search/marginals.h"

#include <math.h>
#include <string.h>

/* A part has a say if noise moves its mean by no more than this. */
static const double MOST_DOUBT = 0.15;
/* A mean of 1 is so many units of gain, and the mean of everyone counts for this much beside a part's. */
static const double MEAN_ONE = 0x1p52, TOTAL_WEIGHT = 0x1p-12;
/* The level is searched to within this share of itself. */
static const double PRECISION = 1.0 / 256;

enum {
    ALL_PARTS = MOST_COMBINATIONS + 1,
    MOST_LEVELS = 10,
};

struct fairness {
    struct set_function function;
    struct sum *sum;
    uint32_t parts;
    const uint32_t *part_of_voter;
    double level;
    double first_means[ALL_PARTS]; /* under the included items; infinite for a part with no say */
    double means_in_a_unit[ALL_PARTS], total_in_a_unit;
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
    return (int64_t)(MEAN_ONE * fmin(mean_of(fairness, part, value), fairness->level)) +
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

struct standing {
    double worst, average, total; /* of the parts that have a say; and everyone's */
};

static bool judge(struct fairness *fairness, struct item_set set, struct standing *standing)
{
    bool ok = clear(&fairness->function);
    for (uint32_t at = 0; ok && at < set.count; at++)
        ok = add(&fairness->function, set.items[at]);
    *standing = (struct standing){1, 0, 0};
    for (uint32_t part = 0, heard = 0; part < fairness->parts; part++) {
        double mean = mean_of(fairness, part, fairness->values[part]);
        standing->worst = fmin(standing->worst, mean);
        standing->average += isfinite(mean) ? (mean - standing->average) / ++heard : 0;
        standing->total += (double)fairness->values[part];
    }
    return ok;
}

/* After the best total, it tries the level 1, which shows how high the worst part can be at most. It then
 * halves the range, and last raises the total at the best level that was reached. */
static bool search_levels(struct fairness *fairness, struct constraint *constraint, enum effort effort,
                          struct solve_control *control, struct item_set *best)
{
    struct standing reached, tried;
    if (!search_best(&fairness->sum->function, constraint, effort, control, best) ||
        !judge(fairness, *best, &reached))
        return false;
    uint32_t items[LIMIT_RANK];
    double high = 1;
    for (int levels = 0, is_last = false; !is_last; levels++) {
        is_last = levels == MOST_LEVELS || high - reached.worst <= PRECISION * high;
        fairness->level = is_last ? reached.worst : levels ? (reached.worst + high) / 2 : 1;
        struct item_set set = {memcpy(items, best->items, best->count * sizeof *items), best->count};
        if (!search_best(&fairness->function, constraint,
                         effort == EFFORT_THOROUGH ? EFFORT_PAID : EFFORT_QUICK, control, &set) ||
            !judge(fairness, set, &tried))
            return false;
        if (tried.worst < fairness->level)
            high = fmin(fairness->level, levels ? 1 : tried.average);
        if (tried.worst > reached.worst || (tried.worst == reached.worst && tried.total > reached.total)) {
            reached = tried;
            best->count = set.count;
            memcpy(best->items, items, set.count * sizeof *items);
        }
    }
    return true;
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
    double everyone = 0x1p-30;
    for (uint32_t part = 0; part < fairness.parts; part++) {
        bool has_say =
            part < division->parts && parts_doubt(rows.agents, included[part].weight) <= MOST_DOUBT;
        fairness.first_means[part] = has_say ? included[part].value / included[part].weight : INFINITY;
        fairness.means_in_a_unit[part] = has_say ? sum->people_in_a_unit / included[part].weight : 0;
        everyone += included[part].weight;
    }
    fairness.total_in_a_unit = sum->people_in_a_unit / everyone;
    return search_levels(&fairness, constraint, effort, control, best);
}
