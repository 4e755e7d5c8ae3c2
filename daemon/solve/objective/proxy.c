/* Keeping every agent's state in every sample would take samples x agents of memory. So a scan replays the
 * samples on a small part of the cohort instead, and the proxy itself holds nothing that changes. */
#include "solve/objective/proxy.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    PART_VOTERS = 256
};

struct proxy {
    struct objective objective;
    struct objective_source source;
    uint16_t *thresholds;
    uint32_t samples;
};

struct replay {
    struct solution set;
    struct objective *objective;
    size_t slots[SCAN_ITEMS]; /* of the items that enter in the current sample */
    int64_t sums[SCAN_ITEMS][PART_VOTERS];
};

static bool is_drawn(const uint16_t *thresholds, uint32_t item, double level)
{
    return thresholds[item] < level * (UINT16_MAX + 1);
}

static void add_gains(void *context, const struct gains *gains)
{
    struct replay *replay = context;
    int64_t *sums = replay->sums[replay->slots[gains->slot]];
    for (uint32_t at = 0; at < gains->count; at++)
        sums[gains_voter(gains, at)] += gains->values[at];
}

/* A pick gains only in the samples whose threshold its step crosses. */
static bool replay_sample(struct replay *replay, const struct solution *solution, const uint16_t *thresholds,
                          struct item_list items, const double *next_levels)
{
    uint32_t entering[SCAN_ITEMS];
    struct item_list list = {entering, 0};
    for (size_t slot = 0; slot < items.count; slot++) {
        uint32_t item = items.items[slot];
        if (is_drawn(thresholds, item, next_levels[slot]) &&
            !is_drawn(thresholds, item, solution->level[item])) {
            replay->slots[list.count] = slot;
            entering[list.count++] = item;
        }
    }
    if (list.count == 0)
        return true;
    struct objective *objective = replay->objective;
    solution_clear(&replay->set, UNIT_STEP);
    bool ok = objective->cleared(objective);
    for (uint32_t at = 0; ok && at < solution->support_count; at++) {
        uint32_t item = solution->support[at];
        if (is_drawn(thresholds, item, solution->level[item])) {
            solution_set(&replay->set, item, 1);
            ok = objective->moved(objective, item, 0);
        }
    }
    for (uint32_t part = 0; ok && part < objective->parts; part++)
        ok = objective->scan(objective, part, list, (struct gains_sink){add_gains, replay});
    return ok;
}

static bool replay_all(struct replay *replay, const struct proxy *proxy, struct item_list items)
{
    const struct solution *solution = proxy->source.solution;
    double next_levels[SCAN_ITEMS];
    for (size_t slot = 0; slot < items.count; slot++)
        next_levels[slot] = level_after_step(solution->step_size, solution->level[items.items[slot]]);
    for (size_t sample = 0; sample < proxy->samples; sample++)
        if ((proxy->source.stop && *proxy->source.stop) ||
            !replay_sample(replay, solution, proxy->thresholds + sample * proxy->source.spec->items, items,
                           next_levels))
            return false;
    return true;
}

static bool scan(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink)
{
    const struct proxy *proxy = (const struct proxy *)self;
    struct cohort cohort = proxy->source.cohort;
    uint32_t members[PART_VOTERS], first = part * PART_VOTERS;
    uint32_t count = cohort.count - first < PART_VOTERS ? cohort.count - first : PART_VOTERS;
    for (uint32_t at = 0; at < count; at++)
        members[at] = cohort_member(cohort, first + at);
    AUTO_FREE struct replay *replay = NEW(struct replay);
    if (!replay)
        return false;
    struct objective_source source = {
        proxy->source.spec, {cohort.agents, members, .count = count}, .solution = &replay->set};
    if (solution_init(&replay->set, source.spec->items))
        replay->objective = objective_open(&source);
    bool ok = replay->objective && replay_all(replay, proxy, items);
    for (size_t slot = 0; ok && slot < items.count; slot++) {
        int32_t values[PART_VOTERS];
        for (uint32_t voter = 0; voter < count; voter++)
            values[objective_place_of(replay->objective, voter)] =
                (int32_t)(replay->sums[slot][voter] / proxy->samples);
        sink.take(sink.context, &(struct gains){slot, NULL, first, count, values});
    }
    objective_free(replay->objective);
    solution_release(&replay->set);
    return ok;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    (void)self, (void)item, (void)before;
    return true;
}

static bool cleared(struct objective *self)
{
    (void)self;
    return true;
}

static void release(struct objective *self)
{
    free(((struct proxy *)self)->thresholds);
}

struct objective *proxy_draw(const struct objective_source *source, uint32_t samples, struct random *random)
{
    struct proxy *proxy = NEW(struct proxy);
    uint16_t *thresholds = proxy ? array_new(samples, source->spec->items * sizeof *thresholds) : NULL;
    if (!thresholds) {
        free(proxy);
        return NULL;
    }
    for (size_t at = 0; at < (size_t)samples * source->spec->items; at++)
        thresholds[at] = (uint16_t)random_word(random);
    uint32_t count = source->cohort.count, parts = count / PART_VOTERS + (count % PART_VOTERS > 0);
    /* Every scan replays all the samples, so it is always worth sharing. */
    *proxy = (struct proxy){{scan, moved, cleared, release, .parts = parts, .item_time = INFINITY,
                             .team = source->team, .stop = source->stop},
                            *source,
                            thresholds,
                            samples};
    return &proxy->objective;
}
