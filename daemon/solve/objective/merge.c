#include "solve/objective/merge.h"

#include "base/memory.h"
#include "solve/objective/curve.h"
#include "solve/objective/metric.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct merging {
    const struct objective_spec *spec;
    struct cohort rows;   /* in the curve's order */
    const double *masses; /* likewise: what each row weighs, in people */
    double heaviest_run, span;
};

static const double *point_at(const struct merging *merging, uint32_t at)
{
    return merging->rows.agents->coordinates +
           (size_t)cohort_member(merging->rows, at) * merging->spec->dimensions;
}

static uint8_t part_at(struct cohort rows, uint32_t at)
{
    return rows.agents->parts ? rows.agents->parts[cohort_member(rows, at)] : 0;
}

/* Returns where the run from `first` ends. */
static uint32_t find_run(const struct merging *merging, uint32_t first, double *mass)
{
    const struct objective_spec *spec = merging->spec;
    /* A cosine distance is a square. */
    double furthest = objective_span(spec) * merging->span / 2 * (spec->metric == METRIC_COSINE ? 0.5 : 1);
    double start[LIMIT_EMBEDDED], next[LIMIT_EMBEDDED];
    metric_embed(spec, point_at(merging, first), start);
    uint32_t end = first + 1;
    for (*mass = merging->masses[first];
         end < merging->rows.count && *mass + merging->masses[end] <= merging->heaviest_run; end++) {
        metric_embed(spec, point_at(merging, end), next);
        if (part_at(merging->rows, end) != part_at(merging->rows, first) ||
            !(metric_distance(spec, metric_measure(spec, start, next)) <= furthest))
            break;
        *mass += merging->masses[end];
    }
    return end;
}

/* Each run is represented by its middle point. */
static bool merge_runs(struct merged *merged, const struct merging *merging)
{
    size_t size = merging->spec->dimensions * sizeof(double);
    merged->coordinates = array_new(merging->rows.count, size);
    merged->weights = NEW_ARRAY(double, merging->rows.count);
    merged->counts = NEW_ARRAY(uint32_t, merging->rows.count);
    merged->parts = NEW_ARRAY(uint8_t, merging->rows.count);
    if (!merged->parts || !merged->coordinates || !merged->weights || !merged->counts)
        return false;
    size_t count = 0;
    for (uint32_t first = 0, end; first < merging->rows.count; first = end, count++) {
        double mass = 0;
        end = find_run(merging, first, &mass);
        memcpy(merged->coordinates + count * merging->spec->dimensions,
               point_at(merging, first + (end - first) / 2), size);
        merged->parts[count] = part_at(merging->rows, first);
        merged->counts[count] = (uint32_t)ceil(mass);
        merged->weights[count] = mass > 0 ? mass / ceil(mass) : 0;
    }
    merged->agents = (struct agents){.count = (uint32_t)count,
                                     .counts = merged->counts,
                                     .weights = merged->weights,
                                     .parts = merged->parts,
                                     .people_in_a_count = merging->rows.agents->people_in_a_count,
                                     .noise = merging->rows.agents->noise,
                                     .rowless = merging->rows.agents->rowless,
                                     .coordinates = merged->coordinates};
    return true;
}

bool merge_points(struct merged *merged, const struct objective_spec *spec, struct coarseness coarseness,
                  struct cohort *cohort)
{
    if (spec->kind != KIND_POINTS || (double)cohort_row_count(*cohort) <= 2 * coarseness.points)
        return true;
    struct cohort rows;
    AUTO_FREE double *masses = NULL;
    AUTO_FREE uint32_t *listed = cohort_list_rows(*cohort, &rows, &masses);
    AUTO_FREE uint32_t *order = listed ? curve_order(spec, rows) : NULL;
    AUTO_FREE double *ordered_masses = order ? NEW_ARRAY(double, rows.count) : NULL;
    if (!ordered_masses || (rows.agents->parts && !cohort_order_by_part(rows, order)))
        return false;
    double total = 0;
    for (uint32_t at = 0; at < rows.count; at++) {
        total += ordered_masses[at] = masses[order[at]];
        order[at] = listed[order[at]];
    }
    rows.members = order;
    if (!merge_runs(merged, &(struct merging){spec, rows, ordered_masses, total / coarseness.points,
                                              coarseness.span}))
        return false;
    *cohort = cohort_of(&merged->agents);
    return true;
}

void merged_release(struct merged *merged)
{
    free(merged->coordinates);
    free(merged->weights);
    free(merged->counts);
    free(merged->parts);
}
