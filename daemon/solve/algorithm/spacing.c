#include "solve/algorithm/spacing.h"

#include "base/memory.h"
#include "solve/objective/metric.h"

#include <math.h>
#include <stdlib.h>

static const double FARTHEST_LOG_GAP = 20;

struct spacing_entry {
    double measure;
    double log_gap;
    uint32_t nearest;
    bool is_chosen;
};

static const struct spacing_entry ALONE = {INFINITY, FARTHEST_LOG_GAP, NO_ITEM, false};

bool spacing_init(struct spacing *spacing, const struct objective_spec *spec)
{
    *spacing = (struct spacing){spec, metric_embed_items(spec), NEW_ARRAY(struct spacing_entry, spec->items),
                                NEW_ARRAY(uint32_t, LIMIT_RANK), 0};
    for (uint32_t item = 0; spacing->entries && item < spec->items; item++)
        spacing->entries[item] = ALONE;
    return spacing->embedded && spacing->entries && spacing->chosen;
}

void spacing_release(struct spacing *spacing)
{
    free(spacing->embedded);
    free(spacing->entries);
    free(spacing->chosen);
}

static void consider(struct spacing *spacing, uint32_t item, uint32_t chosen)
{
    const struct objective_spec *spec = spacing->spec;
    size_t dimensions = metric_dimensions(spec);
    struct spacing_entry *entry = &spacing->entries[item];
    double measure =
        metric_measure(spec, spacing->embedded + item * dimensions, spacing->embedded + chosen * dimensions);
    if (item == chosen || measure >= entry->measure)
        return;
    double log_gap = log(metric_distance(spec, measure) / spec->reach);
    *entry = (struct spacing_entry){measure, fmax(-FARTHEST_LOG_GAP, fmin(log_gap, FARTHEST_LOG_GAP)), chosen,
                                    entry->is_chosen};
}

static void add(struct spacing *spacing, uint32_t chosen)
{
    if (spacing->entries[chosen].is_chosen)
        return;
    spacing->entries[chosen].is_chosen = true;
    spacing->chosen[spacing->chosen_count++] = chosen;
    for (uint32_t item = 0; item < spacing->spec->items; item++)
        consider(spacing, item, chosen);
}

static void remove_at(struct spacing *spacing, uint32_t place)
{
    uint32_t gone = spacing->chosen[place];
    spacing->chosen[place] = spacing->chosen[--spacing->chosen_count];
    spacing->entries[gone].is_chosen = false;
    for (uint32_t item = 0; item < spacing->spec->items; item++) {
        struct spacing_entry *entry = &spacing->entries[item];
        if (entry->nearest != gone)
            continue;
        *entry = (struct spacing_entry){ALONE.measure, ALONE.log_gap, NO_ITEM, entry->is_chosen};
        for (uint32_t at = 0; at < spacing->chosen_count; at++)
            consider(spacing, item, spacing->chosen[at]);
    }
}

void spacing_follow(struct spacing *spacing, const struct run *run)
{
    for (uint32_t place = spacing->chosen_count; place-- > 0;)
        if (curator_level(run->curator, spacing->chosen[place]) == 0)
            remove_at(spacing, place);
    for (uint32_t at = 0; at < run->constraint.included_count; at++)
        add(spacing, run->constraint.included[at]);
    for (uint32_t at = 0; at < run->set.count; at++)
        add(spacing, run->set.items[at]);
}

double spacing_log_gap(const struct spacing *spacing, uint32_t item)
{
    return spacing->entries[item].log_gap;
}
