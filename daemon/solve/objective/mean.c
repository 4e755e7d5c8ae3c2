#include "solve/objective/mean.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    RUN = 256
};

struct mean {
    struct objective objective;
    struct objective *of_rows;
    struct cohort cohort;
    uint32_t *rows;
    uint32_t *owner; /* the agent behind each of the inner objective's voters */
};

/* The sums for one item. Between items every sum is 0 and nobody is listed. */
struct pool {
    const uint32_t *owner;
    int64_t *sums;
    bool *is_listed;
    uint32_t *listed;
    uint32_t listed_count;
};

uint32_t mean_row_count(struct cohort cohort, uint32_t at)
{
    const uint32_t *first_row = cohort.agents->first_row;
    uint32_t agent = cohort_member(cohort, at);
    return first_row ? first_row[agent + 1] - first_row[agent] : 1;
}

uint32_t *mean_list_rows(struct cohort cohort, struct cohort *rows)
{
    uint64_t total = 0;
    for (uint32_t at = 0; at < cohort.count; at++)
        total += mean_row_count(cohort, at);
    uint32_t *listed = total < UINT32_MAX ? NEW_ARRAY(uint32_t, total) : NULL;
    if (!listed)
        return NULL;
    *rows = (struct cohort){cohort.agents, listed, 0};
    for (uint32_t at = 0; at < cohort.count; at++) {
        const uint32_t *bounds = &cohort.agents->first_row[cohort_member(cohort, at)];
        for (uint32_t row = bounds[0]; row < bounds[1]; row++)
            listed[rows->count++] = row;
    }
    return listed;
}

static void pool_rows(void *context, const struct gains *gains)
{
    struct pool *pool = context;
    for (uint32_t at = 0; at < gains->count; at++) {
        if (gains->values[at] == 0)
            continue;
        uint32_t agent = pool->owner[gains_voter(gains, at)];
        if (!pool->is_listed[agent])
            pool->listed[pool->listed_count++] = agent;
        pool->is_listed[agent] = true;
        pool->sums[agent] += gains->values[at];
    }
}

static void report_means(const struct mean *mean, struct pool *pool, size_t slot, struct gains_sink sink)
{
    while (pool->listed_count > 0) {
        int32_t values[RUN];
        uint32_t count = pool->listed_count < RUN ? pool->listed_count : RUN;
        pool->listed_count -= count;
        const uint32_t *agents = pool->listed + pool->listed_count;
        for (uint32_t at = 0; at < count; at++) {
            values[at] = (int32_t)(pool->sums[agents[at]] / mean_row_count(mean->cohort, agents[at]));
            pool->sums[agents[at]] = 0;
            pool->is_listed[agents[at]] = false;
        }
        sink.take(sink.context, &(struct gains){slot, agents, 0, count, values});
    }
}

static bool scan(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink)
{
    (void)part;
    const struct mean *mean = (const struct mean *)self;
    AUTO_FREE int64_t *sums = NEW_ARRAY(int64_t, mean->cohort.count);
    AUTO_FREE bool *is_listed = NEW_ARRAY(bool, mean->cohort.count);
    AUTO_FREE uint32_t *listed = NEW_ARRAY(uint32_t, mean->cohort.count);
    if (!sums || !is_listed || !listed)
        return false;
    struct pool pool = {mean->owner, sums, is_listed, listed, 0};
    for (size_t slot = 0; slot < items.count; slot++) {
        struct item_list one = {&items.items[slot], 1};
        for (uint32_t inner = 0; inner < mean->of_rows->parts; inner++)
            if (!mean->of_rows->scan(mean->of_rows, inner, one, (struct gains_sink){pool_rows, &pool}))
                return false;
        report_means(mean, &pool, slot, sink);
    }
    return true;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    struct objective *of_rows = ((struct mean *)self)->of_rows;
    return of_rows->moved(of_rows, item, before);
}

static bool cleared(struct objective *self)
{
    struct objective *of_rows = ((struct mean *)self)->of_rows;
    return of_rows->cleared(of_rows);
}

static void release(struct objective *self)
{
    struct mean *mean = (struct mean *)self;
    objective_free(mean->of_rows);
    free(mean->rows);
    free(mean->owner);
}

static bool open_rows(struct mean *mean, const struct family *family, struct objective_source source)
{
    mean->rows = mean_list_rows(mean->cohort, &source.cohort);
    if (!mean->rows)
        return false;
    mean->of_rows = family->open(family, &source);
    mean->owner = NEW_ARRAY(uint32_t, source.cohort.count);
    AUTO_FREE uint32_t *owner_of_row = NEW_ARRAY(uint32_t, source.cohort.count);
    if (!mean->of_rows || !mean->owner || !owner_of_row)
        return false;
    for (uint32_t agent = 0, row = 0; agent < mean->cohort.count; agent++)
        for (uint32_t left = mean_row_count(mean->cohort, agent); left > 0; left--)
            owner_of_row[row++] = agent;
    for (uint32_t voter = 0; voter < source.cohort.count; voter++)
        mean->owner[voter] = owner_of_row[objective_place_of(mean->of_rows, voter)];
    mean->objective.scan_cost = 2 * mean->of_rows->scan_cost;
    return true;
}

struct objective *mean_open(const struct family *family, const struct objective_source *source)
{
    struct mean *mean = NEW(struct mean);
    if (!mean)
        return NULL;
    /* One part, because an agent's rows may lie in any of the inner parts. */
    mean->objective = (struct objective){scan, moved, cleared, release, .parts = 1};
    mean->cohort = source->cohort;
    if (open_rows(mean, family, *source))
        return &mean->objective;
    objective_free(&mean->objective);
    return NULL;
}
