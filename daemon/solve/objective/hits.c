/* `coverage`, `proportional` and `cut`. All the entries of a row that are at level 0 gain alike, so a move
 * works out the gains of the rows that it touches, and a scan only looks them up.
 *
 * Under a fractional step a slope is stored only if it is below the one before. In exact arithmetic it always
 * is, and so rounding cannot make a gain rise.
 */
#include "base/memory.h"
#include "solve/objective/family.h"
#include "solve/objective/hit_curve.h"
#include "solve/objective/postings.h"

#include <math.h>
#include <stdlib.h>

enum {
    POSTINGS_IN_A_TASK = 2048,
    FETCHED_AHEAD = 8,
};

/* One of a row's entries whose item is above level 0. */
struct held {
    uint32_t item;
    uint32_t posting; /* counted from the item's first */
    int32_t slope;    /* as in held_slopes, which is slower to read from here */
};

struct hits {
    struct objective objective;
    struct objective_source source;
    struct postings postings;
    struct hit_curve curve;
    int32_t steps[LIMIT_RANK + 1]; /* the curve's, in gain units */

    /* By voter. */
    uint32_t *held_counts;
    int32_t *open_slopes; /* for an entry at level 0, in gain units */

    /* For fractional steps. */
    struct held *held;    /* a voter's start at postings.before */
    int32_t *held_slopes; /* by posting */
};

/* A fractional move, for threads to share. */
struct raising {
    const struct hits *hits;
    uint32_t item;
    bool is_new;
};

struct scratch {
    double *numbers;
    size_t capacity;
};

static bool is_whole(const struct hits *hits)
{
    return hits->source.solution->step_size.rounds == 1;
}

static bool scan(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink)
{
    (void)part;
    const struct hits *hits = (const struct hits *)self;
    const struct solution *solution = hits->source.solution;
    for (size_t slot = 0; slot < items.count; slot++) {
        uint32_t item = items.items[slot];
        double level = solution->level[item];
        float step = (float)(level_after_step(solution->step_size, level) - level);
        size_t end = hits->postings.first[item + 1];
        for (size_t first = hits->postings.first[item]; first < end && step > 0; first += POSTINGS_RUN) {
            int32_t values[POSTINGS_RUN];
            const uint32_t *voters = hits->postings.voters + first;
            uint32_t count = end - first < POSTINGS_RUN ? (uint32_t)(end - first) : POSTINGS_RUN;
            for (uint32_t at = 0; at < count; at++)
                values[at] = level > 0 ? hits->held_slopes[first + at] : hits->open_slopes[voters[at]];
            for (uint32_t at = 0; step < 1 && at < count; at++)
                values[at] = (int32_t)((float)values[at] * step);
            sink.take(sink.context, &(struct gains){slot, voters, 0, count, values});
        }
    }
    return true;
}

static inline void set_held_count(struct hits *hits, uint32_t voter, uint32_t count)
{
    bool would_fill = hits->curve.is_cut && count + 1 == row_size(hits->source.cohort, voter);
    hits->held_counts[voter] = count;
    hits->open_slopes[voter] =
        hits->steps[count < hits->curve.cap ? count : hits->curve.cap] - (would_fill ? GAIN_ONE : 0);
}

static void lower(int32_t *stored, double slope)
{
    int32_t gain = gain_of(slope);
    *stored = gain < *stored ? gain : *stored;
}

static bool lower_slopes(const struct hits *hits, uint32_t voter, struct scratch *scratch)
{
    uint32_t count = hits->held_counts[voter];
    size_t needed = 2 * (size_t)count + 1 + hit_curve_scratch(&hits->curve, count);
    if (!RESERVE(scratch->numbers, scratch->capacity, needed))
        return false;
    struct held *held = hits->held + hits->postings.before[voter];
    double *levels = scratch->numbers, *slopes = levels + count;
    for (uint32_t at = 0; at < count; at++)
        levels[at] = hits->source.solution->level[held[at].item];
    uint32_t size = hits->curve.is_cut ? row_size(hits->source.cohort, voter) : 0;
    hit_curve_slopes(&hits->curve, levels, count, size, slopes, slopes + count + 1);
    for (uint32_t at = 0; at < count; at++) {
        lower(&held[at].slope, slopes[at]);
        hits->held_slopes[hits->postings.first[held[at].item] + held[at].posting] = held[at].slope;
    }
    lower(&hits->open_slopes[voter], slopes[count]);
    return true;
}

/* In three stages, since each reads what the one before has fetched. */
static void fetch_ahead(const struct hits *hits, const uint32_t *voters)
{
    const size_t *before = hits->postings.before;
    uint32_t near = voters[FETCHED_AHEAD], middle = voters[2 * (size_t)FETCHED_AHEAD],
             far = voters[3 * (size_t)FETCHED_AHEAD];
    __builtin_prefetch(&before[far]);
    __builtin_prefetch(&hits->held_counts[far]);
    __builtin_prefetch(&hits->open_slopes[far]);
    __builtin_prefetch(&hits->held[before[middle]]);
    __builtin_prefetch(&hits->held[before[middle] + hits->held_counts[middle]]);
    const struct held *held = &hits->held[before[near]];
    for (uint32_t at = 0; at < hits->held_counts[near]; at++)
        __builtin_prefetch(&hits->held_slopes[hits->postings.first[held[at].item] + held[at].posting]);
}

static bool raise_rows(void *context, size_t task)
{
    const struct raising *raising = context;
    const struct hits *hits = raising->hits;
    const struct postings *postings = &hits->postings;
    size_t first = postings->first[raising->item], end = postings->first[raising->item + 1];
    size_t start = first + task * POSTINGS_IN_A_TASK;
    end = end - start < POSTINGS_IN_A_TASK ? end : start + POSTINGS_IN_A_TASK;
    struct scratch scratch = {0};
    bool ok = true;
    for (size_t posting = start; ok && posting < end; posting++) {
        if (posting + 3 * (size_t)FETCHED_AHEAD < end)
            fetch_ahead(hits, postings->voters + posting);
        uint32_t voter = postings->voters[posting];
        if (raising->is_new)
            hits->held[postings->before[voter] + hits->held_counts[voter]++] =
                (struct held){raising->item, (uint32_t)(posting - first), hits->open_slopes[voter]};
        ok = lower_slopes(hits, voter, &scratch);
    }
    free(scratch.numbers);
    return ok;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    struct hits *hits = (struct hits *)self;
    size_t first = hits->postings.first[item], count = hits->postings.first[item + 1] - first;
    if (!is_whole(hits))
        return team_run(hits->source.team, (count + POSTINGS_IN_A_TASK - 1) / POSTINGS_IN_A_TASK, raise_rows,
                        &(struct raising){hits, item, before == 0});
    const uint32_t *voters = hits->postings.voters + first;
    for (size_t at = 0; at < count; at++) {
        uint32_t held = hits->held_counts[voters[at]];
        set_held_count(hits, voters[at], before > 0 ? held - 1 : held + 1);
    }
    return true;
}

static bool cleared(struct objective *self)
{
    struct hits *hits = (struct hits *)self;
    for (uint32_t voter = 0; voter < hits->source.cohort.count; voter++)
        set_held_count(hits, voter, 0);
    if (!is_whole(hits) && !hits->held) {
        hits->held = NEW_ARRAY(struct held, hits->postings.count);
        hits->held_slopes = NEW_ARRAY(int32_t, hits->postings.count);
    }
    return is_whole(hits) || (hits->held && hits->held_slopes);
}

static void release(struct objective *self)
{
    struct hits *hits = (struct hits *)self;
    postings_release(&hits->postings);
    free(hits->held_counts);
    free(hits->open_slopes);
    free(hits->held);
    free(hits->held_slopes);
}

static bool build(struct hits *hits)
{
    const struct objective_source *source = &hits->source;
    hit_curve_init(&hits->curve, source->spec);
    for (uint32_t count = 0; count <= hits->curve.cap; count++)
        hits->steps[count] = gain_of(hits->curve.steps[count]);
    hits->held_counts = NEW_ARRAY(uint32_t, source->cohort.count);
    hits->open_slopes = NEW_ARRAY(int32_t, source->cohort.count);
    if (!hits->held_counts || !hits->open_slopes ||
        !postings_init(&hits->postings, source->spec, source->cohort))
        return false;
    return cleared(&hits->objective);
}

static struct objective *open_hits(const struct family *family, const struct objective_source *source)
{
    (void)family;
    struct hits *hits = NEW(struct hits);
    if (!hits)
        return NULL;
    hits->objective = (struct objective){scan, moved, cleared, release, .parts = 1};
    hits->source = *source;
    if (build(hits))
        return &hits->objective;
    objective_free(&hits->objective);
    return NULL;
}

static bool hit_values(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                       struct item_list set, const atomic_bool *stop, double *values)
{
    (void)family;
    struct hit_curve curve;
    hit_curve_init(&curve, spec);
    AUTO_FREE bool *is_chosen = NEW_ARRAY(bool, spec->items);
    if (!is_chosen)
        return false;
    for (size_t at = 0; at < set.count; at++)
        is_chosen[set.items[at]] = true;
    for (uint32_t at = 0; at < rows.count && !*stop; at++) {
        uint32_t size = row_size(rows, at), hits = 0;
        for (uint32_t entry = 0; entry < size; entry++) {
            uint32_t item = row_item(rows, at, entry);
            hits += item != NO_ITEM && is_chosen[item];
        }
        values[at] = hit_curve_value(&curve, hits, size);
    }
    return !*stop;
}

/* A climb works a row's slopes out again only when the pick is one of its entries. */
static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    double held = fmin(shape.entries, shape.layers);
    double touched = shape.is_typical ? shape.entries / spec->items : 1;
    return shape.entries * (shape.layers > 0 ? 4 : 2) + touched * held * (10 + 3 * fmin(spec->cap, held));
}

const struct family COVERAGE_FAMILY = {
    open_hits,
    hit_values,
    row_time,
    .kinds = 1U << KIND_BASKETS | 1U << KIND_EDGES,
    .monotone = true,
    .diminishes_whole = true,
    .diminishes_fractional = true,
};

const struct family PROPORTIONAL_FAMILY = {
    open_hits,
    hit_values,
    row_time,
    .kinds = 1U << KIND_BASKETS,
    .monotone = true,
    .diminishes_whole = true,
    .diminishes_fractional = true,
};

const struct family CUT_FAMILY = {
    open_hits,
    hit_values,
    row_time,
    .kinds = 1U << KIND_BASKETS | 1U << KIND_EDGES,
    .diminishes_whole = true,
    .diminishes_fractional = true,
};
