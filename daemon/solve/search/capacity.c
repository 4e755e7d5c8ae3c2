#include "solve/search/capacity.h"

#include "base/memory.h"
#include "solve/objective/merge.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

enum {
    BUCKET_BITS = 16,
    BUCKETS = (GAIN_ONE >> BUCKET_BITS) + 1,
    /* Nearness is worth so little beside being served that no chain of moves gives up one person for it. */
    NEARNESS_BITS = 10,
};

/* Times are in nanoseconds. */
static const double WORTH_TIME = 6, SITE_TIME = 500, MOVE_TIME = 1000;

static const struct {
    struct coarseness points;
    uint32_t trials;
    double time;
} EFFORTS[] = {
    [EFFORT_QUICK] = {{1024, 1.0 / 8}, 4, 0.3e9},
    [EFFORT_PAID] = {{2048, 1.0 / 16}, 12, 1e9},
    [EFFORT_THOROUGH] = {{4096, 1.0 / 32}, 24, 2e9},
};

struct filling {
    struct site *sites;
    struct item_list items;
    bool breaks_ties;
};

static bool add_worth(void *context, size_t at, struct worth worth)
{
    const struct filling *filling = context;
    struct site *site = &filling->sites[filling->items.items[at]];
    if (site->count == site->room && !RESERVE(site->worths, site->room, site->count + 1))
        return false;
    worth.gain = GAIN_ONE - (MAX(GAIN_ONE - worth.gain, 0) >> (filling->breaks_ties ? NEARNESS_BITS : 0));
    site->worths[site->count++] = worth;
    return true;
}

/* With no site open, and worths only for `filling.items`. */
static bool prepare(struct capacity *capacity, struct objective_source source, struct filling filling,
                    uint32_t most_open)
{
    const struct objective_spec *spec = source.spec;
    double people_in_a_count = cohort_people_in_a_count(source.cohort), total = 0x1p-30;
    AUTO_FREE double *counts = NULL;
    AUTO_FREE uint32_t *listed = cohort_list_rows(source.cohort, &source.cohort, &counts);
    uint32_t rows = source.cohort.count;
    capacity->function.items = spec->items;
    capacity->sites = filling.sites = NEW_ARRAY(struct site, spec->items);
    capacity->masses = NEW_ARRAY(int64_t, rows);
    if (!listed || !capacity->sites || !capacity->masses)
        return false;
    for (uint32_t row = 0; row < rows; row++)
        total += counts[row];
    double scale = capacity->mass_of_a_count = ldexp(1, ilogb(0x1p37 / total));
    for (uint32_t row = 0; row < rows; row++)
        capacity->masses[row] = llrint(counts[row] * scale);
    for (uint32_t item = 0; item < spec->items; item++)
        capacity->sites[item].capacity =
            llrint(fmin(spec->capacities[item] / people_in_a_count * scale, 0x1p38));
    capacity->transport = transport_new(capacity->masses, rows, most_open, source.stop);
    return capacity->transport && (rows == 0 || worths_visit(source, filling.items, add_worth, &filling));
}

static bool end_trial(struct capacity *capacity)
{
    uint32_t item = capacity->on_trial;
    capacity->on_trial = NO_ITEM;
    return item == NO_ITEM || transport_close(capacity->transport, &capacity->sites[item]);
}

static bool try_item(struct capacity *capacity, uint32_t item)
{
    if (item == capacity->on_trial)
        return true;
    if (!end_trial(capacity))
        return false;
    int64_t before = transport_value(capacity->transport);
    bool ok = transport_open(capacity->transport, &capacity->sites[item]);
    capacity->on_trial = item;
    capacity->gain_on_trial = transport_value(capacity->transport) - before;
    return ok;
}

static bool gains(struct set_function *self, struct item_list items, int64_t *totals)
{
    struct capacity *capacity = (struct capacity *)self;
    for (const uint32_t *item = items.items; item < items.items + items.count; item++) {
        if (*item != capacity->dropped && !try_item(capacity, *item))
            return false;
        totals[*item] = *item == capacity->dropped ? capacity->gain_dropped : capacity->gain_on_trial;
    }
    return true;
}

static bool add(struct set_function *self, uint32_t item)
{
    struct capacity *capacity = (struct capacity *)self;
    bool ok = try_item(capacity, item);
    capacity->on_trial = capacity->dropped = NO_ITEM;
    return ok;
}

static bool drop(struct set_function *self, uint32_t item)
{
    struct capacity *capacity = (struct capacity *)self;
    if (!end_trial(capacity))
        return false;
    int64_t before = transport_value(capacity->transport);
    bool ok = transport_close(capacity->transport, &capacity->sites[item]);
    capacity->dropped = item;
    capacity->gain_dropped = before - transport_value(capacity->transport);
    return ok;
}

static bool clear(struct set_function *self)
{
    struct capacity *capacity = (struct capacity *)self;
    const struct constraint *constraint = capacity->constraint;
    bool ok = end_trial(capacity);
    for (uint32_t item = 0; ok && item < self->items; item++) {
        bool stays = !capacity->sites[item].depot;
        for (uint32_t at = 0; !stays && at < constraint->included_count; at++)
            stays = constraint->included[at] == item;
        ok = stays || drop(self, item);
    }
    for (uint32_t at = 0; ok && at < constraint->included_count; at++)
        ok = capacity->sites[constraint->included[at]].depot || add(self, constraint->included[at]);
    capacity->dropped = NO_ITEM;
    return ok;
}

/* At any price, a site can add no more than its capacity times the price, and what the rows would gain above
 * that. The price here is about that at which it just fills. */
static int64_t most_gained(const struct capacity *capacity, const struct site *site, const int32_t *held)
{
    struct {
        int64_t mass, gain;
    } buckets[BUCKETS] = {0}, all = {0};
    for (const struct worth *worth = site->worths; worth < site->worths + site->count; worth++) {
        int32_t gain = worth->gain - held[worth->row];
        if (gain > 0) {
            buckets[gain >> BUCKET_BITS].mass += capacity->masses[worth->row];
            buckets[gain >> BUCKET_BITS].gain += capacity->masses[worth->row] * gain;
        }
    }
    int64_t bucket = BUCKETS;
    while (bucket > 0 && all.mass < site->capacity) {
        all.mass += buckets[--bucket].mass;
        all.gain += buckets[bucket].gain;
    }
    return all.gain - (all.mass - site->capacity) * (bucket << BUCKET_BITS);
}

/* At the low end nobody takes the room that others leave. At the high end that room keeps its price. */
static bool estimate(struct set_function *self, struct item_list items, struct gain_range *ranges)
{
    struct capacity *capacity = (struct capacity *)self;
    if (!end_trial(capacity))
        return false;
    transport_holdings(capacity->transport, capacity->worths, capacity->surpluses);
    for (size_t at = 0; at < items.count; at++) {
        const struct site *site = &capacity->sites[items.items[at]];
        ranges[at] = (struct gain_range){most_gained(capacity, site, capacity->worths),
                                         most_gained(capacity, site, capacity->surpluses)};
    }
    return true;
}

bool capacity_open(struct capacity *capacity, struct objective_source source,
                   const struct constraint *constraint, enum effort effort)
{
    *capacity = (struct capacity){.function = {gains, add, drop, clear, .monotone = true, .diminishes = true,
                                               .estimate = estimate, .trials = EFFORTS[effort].trials,
                                               .least_time = EFFORTS[effort].time},
                                  constraint,
                                  .on_trial = NO_ITEM,
                                  .dropped = NO_ITEM};
    uint32_t count = constraint->included_count + constraint->open_count;
    AUTO(merged_release) struct merged merged = {0};
    AUTO_FREE uint32_t *items = NEW_ARRAY(uint32_t, count);
    if (!items || !merge_points(&merged, source.spec, EFFORTS[effort].points, &source.cohort))
        return false;
    for (uint32_t at = 0; at < count; at++)
        items[at] = at < constraint->open_count ? constraint->open[at]
                                                : constraint->included[at - constraint->open_count];
    uint32_t most_open = constraint->included_count + constraint->rank + 1;
    uint64_t rows = cohort_row_count(source.cohort);
    capacity->worths = NEW_ARRAY(int32_t, rows);
    capacity->surpluses = NEW_ARRAY(int32_t, rows);
    if (!capacity->worths || !capacity->surpluses ||
        !prepare(capacity, source, (struct filling){.items = {items, count}}, most_open))
        return false;
    double worths = 0;
    for (uint32_t at = 0; at < count; at++)
        worths += (double)capacity->sites[items[at]].count;
    double moves =
        2 * (MIN(capacity->function.trials, count) + 1) * fmin(worths / count, (double)rows / most_open);
    capacity->function.pick_time = worths * WORTH_TIME + count * SITE_TIME + (moves + 1) * MOVE_TIME;
    return true;
}

void capacity_release(struct capacity *capacity)
{
    for (uint32_t item = 0; capacity->sites && item < capacity->function.items; item++)
        free(capacity->sites[item].worths);
    free(capacity->sites);
    transport_free(capacity->transport);
    free(capacity->masses);
    free(capacity->worths);
    free(capacity->surpluses);
}

static bool assign(struct capacity *capacity, struct objective_source source, struct item_list set,
                   bool breaks_ties)
{
    bool ok = prepare(capacity, source, (struct filling){.items = set, breaks_ties}, (uint32_t)set.count);
    for (size_t at = 0; ok && at < set.count; at++)
        ok = transport_open(capacity->transport, &capacity->sites[set.items[at]]);
    return ok;
}

bool capacity_value(struct objective_source source, struct item_list set, double *value)
{
    AUTO(capacity_release) struct capacity capacity = {0};
    if (!assign(&capacity, source, set, false))
        return false;
    *value = (double)transport_value(capacity.transport) / GAIN_ONE / capacity.mass_of_a_count;
    return true;
}

bool capacity_loads(struct objective_source source, struct item_list set, double *loads)
{
    AUTO(capacity_release) struct capacity capacity = {0};
    struct objective_spec graded = worths_graded(source.spec);
    bool breaks_ties = source.spec->type == OBJECTIVE_RADIUS;
    source.spec = &graded;
    if (!assign(&capacity, source, set, breaks_ties))
        return false;
    for (size_t at = 0; at < set.count; at++)
        loads[at] = (double)transport_load(capacity.transport, &capacity.sites[set.items[at]]) /
                    capacity.mass_of_a_count;
    return true;
}
