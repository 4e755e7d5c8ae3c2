#include "solve/survey/blur.h"

#include "solve/objective/objective.h"

#include <math.h>

enum {
    MOST_SITES = 4096
};

uint32_t blur_probes(const struct synthetic *points, uint32_t rows[BLUR_PROBES])
{
    double total = 0, passed = 0;
    uint32_t count = 0;
    for (uint32_t row = 0; row < points->rows; row++)
        total += points->counts[row];
    for (uint32_t row = 0; row < points->rows; row++)
        for (passed += points->counts[row];
             count < BLUR_PROBES && (count + 0.5) * total < passed * BLUR_PROBES;)
            rows[count++] = row;
    return count;
}

bool blur_of(const struct synthetic *points, const struct objective_spec *objective,
             struct item_list included, double *blur)
{
    static const atomic_bool NEVER_STOPPED = false;
    uint32_t rows[BLUR_PROBES], sites[MOST_SITES];
    struct agents agents = synthetic_agents(points);
    struct cohort probes = {&agents, rows, .count = blur_probes(points, rows)};
    struct item_list all = {sites, objective->items <= MOST_SITES ? objective->items : 0};
    for (uint32_t item = 0; item < all.count; item++)
        sites[item] = item;
    double served[BLUR_PROBES], reached[BLUR_PROBES], widths = 0, left = 0;
    if (!objective_row_values(objective, probes, included, &NEVER_STOPPED, served) ||
        !objective_row_values(objective, probes, all, &NEVER_STOPPED, reached))
        return false;
    for (uint32_t at = 0; at < probes.count; at++) {
        if (all.count > 0 && reached[at] == 0)
            continue;
        widths += fmin(points->widths[rows[at]] / objective_span(objective), WORST_BLUR);
        left += 1 - served[at] / (all.count > 0 ? reached[at] : 1);
    }
    *blur = left > 0 ? widths / left : INFINITY;
    return true;
}
