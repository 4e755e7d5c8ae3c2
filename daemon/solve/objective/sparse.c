#include "solve/objective/sparse.h"

#include "base/memory.h"
#include "solve/objective/postings.h"

#include <stdlib.h>
#include <string.h>

struct sparse {
    struct objective objective;
    const struct sparse_rule *rule;
    struct objective_source source;
    struct postings postings;
    int32_t *worths; /* by posting, if the rule has them */

    /* By voter. */
    uint32_t *held_counts;
    struct window *windows;
    struct held_entry *held; /* a voter's start at postings.before */
};

/* The row with nothing held. */
static struct sparse_row row_at(const struct objective_spec *spec, struct cohort rows, uint32_t at,
                                const double *level)
{
    const struct agents *agents = rows.agents;
    uint32_t row = cohort_member(rows, at);
    size_t first = spec->kind == KIND_TABLES ? agents->first_value[row] : agents->first_entry[row];
    return (struct sparse_row){spec, level,
                               .values = spec->kind == KIND_BASKETS ? NULL : agents->values + first};
}

static struct sparse_row view_of(const struct sparse *sparse, uint32_t voter)
{
    const struct objective_source *source = &sparse->source;
    struct sparse_row view = row_at(source->spec, source->cohort, voter, source->solution->level);
    view.held = sparse->held + sparse->postings.before[voter];
    view.held_count = sparse->held_counts[voter];
    return view;
}

/* `held` is the row's own list, and has room for one more. */
static void hold(struct sparse_row *row, struct held_entry *held, struct held_entry added)
{
    uint32_t at = row->held_count++;
    if (row->spec->kind == KIND_RATINGS)
        for (; at > 0 && row->values[held[at - 1].entry] < row->values[added.entry]; at--)
            held[at] = held[at - 1];
    held[at] = added;
}

static void let_go(struct sparse_row *row, struct held_entry *held, uint32_t item)
{
    uint32_t at = 0;
    while (held[at].item != item)
        at++;
    memmove(held + at, held + at + 1, (--row->held_count - at) * sizeof *held);
}

static bool uses_windows(const struct sparse *sparse)
{
    return sparse->rule->window && sparse->source.solution->step_size.rounds == 1;
}

static void gains_from(const struct sparse *sparse, uint32_t item, size_t posting, uint32_t count,
                       double step, int32_t *values)
{
    const uint32_t *voters = sparse->postings.voters + posting;
    if (uses_windows(sparse)) {
        for (uint32_t at = 0; at < count; at++) {
            struct window window = sparse->windows[voters[at]];
            int32_t gain = sparse->worths[posting + at] - window.from;
            gain = gain < window.width ? gain : window.width;
            values[at] = gain > 0 ? gain : 0;
        }
        return;
    }
    for (uint32_t at = 0; at < count; at++) {
        struct sparse_row row = view_of(sparse, voters[at]);
        row.item = item;
        values[at] = gain_of(step * sparse->rule->slope(&row, sparse->postings.entries[posting + at]));
    }
}

static bool scan(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink)
{
    (void)part;
    const struct sparse *sparse = (const struct sparse *)self;
    const struct solution *solution = sparse->source.solution;
    for (size_t slot = 0; slot < items.count; slot++) {
        uint32_t item = items.items[slot];
        double step = level_after_step(solution->step_size, solution->level[item]) - solution->level[item];
        size_t end = sparse->postings.first[item + 1];
        for (size_t first = sparse->postings.first[item]; first < end && step > 0; first += POSTINGS_RUN) {
            int32_t values[POSTINGS_RUN];
            uint32_t count = end - first < POSTINGS_RUN ? (uint32_t)(end - first) : POSTINGS_RUN;
            gains_from(sparse, item, first, count, step, values);
            sink.take(sink.context, &(struct gains){slot, sparse->postings.voters + first, 0, count, values});
        }
    }
    return true;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    struct sparse *sparse = (struct sparse *)self;
    const struct postings *postings = &sparse->postings;
    bool is_held = sparse->source.solution->level[item] > 0;
    if (is_held == (before > 0))
        return true;
    for (size_t posting = postings->first[item]; posting < postings->first[item + 1]; posting++) {
        uint32_t voter = postings->voters[posting];
        struct sparse_row row = view_of(sparse, voter);
        struct held_entry *held = sparse->held + postings->before[voter];
        if (is_held)
            hold(&row, held, (struct held_entry){postings->entries[posting], item});
        else
            let_go(&row, held, item);
        sparse->held_counts[voter] = row.held_count;
        if (uses_windows(sparse))
            sparse->windows[voter] = sparse->rule->window(&row);
    }
    return true;
}

static bool cleared(struct objective *self)
{
    struct sparse *sparse = (struct sparse *)self;
    for (uint32_t voter = 0; voter < sparse->source.cohort.count; voter++) {
        sparse->held_counts[voter] = 0;
        sparse->windows[voter] = (struct window){0, GAIN_ONE};
    }
    return true;
}

static void release(struct objective *self)
{
    struct sparse *sparse = (struct sparse *)self;
    postings_release(&sparse->postings);
    free(sparse->worths);
    free(sparse->held_counts);
    free(sparse->windows);
    free(sparse->held);
}

static bool build(struct sparse *sparse)
{
    const struct objective_source *source = &sparse->source;
    const struct postings *postings = &sparse->postings;
    if (!postings_init(&sparse->postings, source->spec, source->cohort))
        return false;
    sparse->worths = NEW_ARRAY(int32_t, postings->count);
    sparse->held = NEW_ARRAY(struct held_entry, postings->count);
    sparse->held_counts = NEW_ARRAY(uint32_t, source->cohort.count);
    sparse->windows = NEW_ARRAY(struct window, source->cohort.count);
    if (!sparse->worths || !sparse->held || !sparse->held_counts || !sparse->windows)
        return false;
    for (size_t posting = 0; sparse->rule->worth && posting < postings->count; posting++) {
        struct sparse_row row = row_at(source->spec, source->cohort, postings->voters[posting], NULL);
        sparse->worths[posting] = sparse->rule->worth(&row, postings->entries[posting]);
    }
    return cleared(&sparse->objective);
}

struct objective *sparse_open(const struct family *family, const struct objective_source *source)
{
    struct sparse *sparse = NEW(struct sparse);
    if (!sparse)
        return NULL;
    *sparse = (struct sparse){{scan, moved, cleared, release, .parts = 1}, family->rule, .source = *source};
    if (build(sparse))
        return &sparse->objective;
    objective_free(&sparse->objective);
    return NULL;
}

/* A row's value is the sum of its slopes as the set's items join one by one. */
bool sparse_values(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                   struct item_list set, const atomic_bool *stop, double *values)
{
    AUTO_FREE double *level = NEW_ARRAY(double, spec->items);
    AUTO_FREE struct held_entry *held = NEW_ARRAY(struct held_entry, set.count);
    if (!level || !held)
        return false;
    for (size_t at = 0; at < set.count; at++)
        level[set.items[at]] = 1;
    for (uint32_t at = 0; at < rows.count && !*stop; at++) {
        struct sparse_row row = row_at(spec, rows, at, level);
        row.held = held;
        values[at] = 0;
        for (uint32_t entry = 0; entry < row_size(rows, at); entry++) {
            uint32_t item = row_item(rows, at, entry);
            if (item != NO_ITEM && level[item] > 0) {
                row.item = item;
                values[at] += family->rule->slope(&row, entry);
                hold(&row, held, (struct held_entry){entry, item});
            }
        }
    }
    return !*stop;
}
