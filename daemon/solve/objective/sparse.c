#include "solve/objective/sparse.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RUN = 256
};

struct row_state {
    size_t first_held; /* it has room there for each entry that names an item */
    uint32_t held_count;
};

struct sparse {
    struct objective objective;
    const struct family *family;
    struct objective_source source;

    /* Item u's postings are those from first_posting[u] up to first_posting[u + 1]. */
    size_t *first_posting;
    uint32_t *posted_voter;
    uint32_t *posted_entry;
    int32_t *posted_worth;

    struct row_state *states;
    struct held_entry *held;
    int32_t *bars;
};

int32_t gain_of(double value)
{
    return (int32_t)lrint(value * GAIN_ONE);
}

/* The row with nothing held. */
static struct sparse_row row_at(const struct objective_spec *spec, struct cohort rows, uint32_t at,
                                const double *level)
{
    const struct agents *agents = rows.agents;
    uint32_t row = cohort_member(rows, at);
    struct sparse_row view = {spec, level, .size = agents->first_entry[row + 1] - agents->first_entry[row]};
    if (spec->kind == KIND_RATINGS)
        view.values = agents->values + agents->first_entry[row];
    if (spec->kind == KIND_TABLES)
        view.values = agents->values + agents->first_value[row];
    return view;
}

static uint32_t item_at(struct cohort rows, uint32_t at, uint32_t entry)
{
    const struct agents *agents = rows.agents;
    return agents->item_of_name[agents->entry_names[agents->first_entry[cohort_member(rows, at)] + entry]];
}

static struct sparse_row view_of(const struct sparse *sparse, uint32_t voter)
{
    const struct objective_source *source = &sparse->source;
    struct sparse_row view = row_at(source->spec, source->cohort, voter, source->solution->level);
    view.held = sparse->held + sparse->states[voter].first_held;
    view.held_count = sparse->states[voter].held_count;
    return view;
}

/* `held` is the row's own list, and has room for one more. */
static void hold(struct sparse_row *row, struct held_entry *held, struct held_entry added)
{
    uint32_t at = row->held_count++;
    if (row->values && row->spec->kind == KIND_RATINGS)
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

static bool uses_bars(const struct sparse *sparse)
{
    return sparse->family->rule->bar && sparse->source.solution->step_size.rounds == 1;
}

static void gains_from(const struct sparse *sparse, size_t posting, uint32_t count, double step,
                       int32_t *values)
{
    const uint32_t *voters = sparse->posted_voter + posting;
    if (uses_bars(sparse)) {
        int32_t lowest = sparse->family->monotone ? 0 : -GAIN_ONE;
        for (uint32_t at = 0; at < count; at++) {
            int32_t gain = sparse->posted_worth[posting + at] - sparse->bars[voters[at]];
            values[at] = gain > lowest ? gain : lowest;
        }
        return;
    }
    for (uint32_t at = 0; at < count; at++) {
        struct sparse_row row = view_of(sparse, voters[at]);
        values[at] = gain_of(step * sparse->family->rule->slope(&row, sparse->posted_entry[posting + at]));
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
        size_t end = sparse->first_posting[item + 1];
        for (size_t posting = sparse->first_posting[item]; posting < end && step > 0; posting += RUN) {
            int32_t values[RUN];
            uint32_t count = end - posting < RUN ? (uint32_t)(end - posting) : RUN;
            gains_from(sparse, posting, count, step, values);
            sink.take(sink.context, &(struct gains){slot, sparse->posted_voter + posting, 0, count, values});
        }
    }
    return true;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    struct sparse *sparse = (struct sparse *)self;
    bool is_held = sparse->source.solution->level[item] > 0;
    if (is_held == (before > 0))
        return true;
    for (size_t posting = sparse->first_posting[item]; posting < sparse->first_posting[item + 1]; posting++) {
        uint32_t voter = sparse->posted_voter[posting];
        struct sparse_row row = view_of(sparse, voter);
        struct held_entry *held = sparse->held + sparse->states[voter].first_held;
        if (is_held)
            hold(&row, held, (struct held_entry){sparse->posted_entry[posting], item});
        else
            let_go(&row, held, item);
        sparse->states[voter].held_count = row.held_count;
        if (uses_bars(sparse))
            sparse->bars[voter] = sparse->family->rule->bar(&row);
    }
    return true;
}

static bool cleared(struct objective *self)
{
    struct sparse *sparse = (struct sparse *)self;
    for (uint32_t voter = 0; voter < sparse->source.cohort.count; voter++) {
        sparse->states[voter].held_count = 0;
        if (uses_bars(sparse)) {
            struct sparse_row row = view_of(sparse, voter);
            sparse->bars[voter] = sparse->family->rule->bar(&row);
        }
    }
    return true;
}

static void release(struct objective *self)
{
    struct sparse *sparse = (struct sparse *)self;
    free(sparse->first_posting);
    free(sparse->posted_voter);
    free(sparse->posted_entry);
    free(sparse->posted_worth);
    free(sparse->states);
    free(sparse->held);
    free(sparse->bars);
}

/* Leaves in first_posting where each item's postings end, and returns how many there are in all. */
static size_t count_postings(struct sparse *sparse)
{
    const struct objective_source *source = &sparse->source;
    size_t total = 0;
    for (uint32_t voter = 0; voter < source->cohort.count; voter++) {
        sparse->states[voter].first_held = total;
        for (uint32_t entry = row_at(source->spec, source->cohort, voter, NULL).size; entry-- > 0;) {
            uint32_t item = item_at(source->cohort, voter, entry);
            if (item != NO_ITEM) {
                sparse->first_posting[item]++;
                total++;
            }
        }
    }
    for (uint32_t item = 0; item < source->spec->items; item++)
        sparse->first_posting[item + 1] += sparse->first_posting[item];
    return total;
}

static void fill_postings(struct sparse *sparse)
{
    const struct objective_source *source = &sparse->source;
    for (uint32_t voter = source->cohort.count; voter-- > 0;) {
        struct sparse_row row = row_at(source->spec, source->cohort, voter, NULL);
        for (uint32_t entry = 0; entry < row.size; entry++) {
            uint32_t item = item_at(source->cohort, voter, entry);
            if (item == NO_ITEM)
                continue;
            size_t posting = --sparse->first_posting[item];
            sparse->posted_voter[posting] = voter;
            sparse->posted_entry[posting] = entry;
            if (source->spec->kind == KIND_RATINGS)
                sparse->posted_worth[posting] = gain_of(row.values[entry] / source->spec->max_value);
        }
    }
}

static bool index_rows(struct sparse *sparse)
{
    uint32_t items = sparse->source.spec->items, rows = sparse->source.cohort.count;
    sparse->first_posting = NEW_ARRAY(size_t, (size_t)items + 1);
    sparse->states = NEW_ARRAY(struct row_state, rows);
    sparse->bars = NEW_ARRAY(int32_t, rows);
    if (!sparse->first_posting || !sparse->states || !sparse->bars)
        return false;
    size_t total = count_postings(sparse);
    sparse->posted_voter = NEW_ARRAY(uint32_t, total);
    sparse->posted_entry = NEW_ARRAY(uint32_t, total);
    sparse->posted_worth = NEW_ARRAY(int32_t, total);
    sparse->held = NEW_ARRAY(struct held_entry, total);
    if (!sparse->posted_voter || !sparse->posted_entry || !sparse->posted_worth || !sparse->held)
        return false;
    fill_postings(sparse);
    sparse->objective.scan_cost = 2.0 * (double)total / (items + 1);
    return true;
}

struct objective *sparse_open(const struct family *family, const struct objective_source *source)
{
    struct sparse *sparse = NEW(struct sparse);
    if (!sparse)
        return NULL;
    *sparse = (struct sparse){{scan, moved, cleared, release, .parts = 1}, family, .source = *source};
    if (index_rows(sparse) && cleared(&sparse->objective))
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
        for (uint32_t entry = 0; entry < row.size; entry++) {
            uint32_t item = item_at(rows, at, entry);
            if (item != NO_ITEM && level[item] > 0) {
                values[at] += family->rule->slope(&row, entry);
                hold(&row, held, (struct held_entry){entry, item});
            }
        }
    }
    return !*stop;
}
