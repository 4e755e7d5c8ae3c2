#include "solve/objective/parts.h"

#include "base/memory.h"
#include "solve/objective/worths.h"

#include <math.h>

bool parts_of_rows(const struct division *division, struct cohort rows, const atomic_bool *stop,
                   uint32_t *parts)
{
    struct item_list all = {.count = division->areas.items};
    AUTO_FREE uint32_t *items = NEW_ARRAY(uint32_t, all.count);
    for (uint32_t item = 0; items && item < all.count; item++)
        items[item] = item;
    all.items = items;
    if (!items ||
        (division->area_of_item &&
         !worths_nearest((struct objective_source){&division->areas, rows, .stop = stop}, all, parts)))
        return false;
    for (uint32_t at = 0; at < rows.count; at++) {
        if (division->area_of_item)
            parts[at] = parts[at] < all.count ? division->area_of_item[parts[at]] : division->parts;
        else
            parts[at] = rows.agents->parts ? rows.agents->parts[cohort_member(rows, at)] : 0;
    }
    return true;
}

bool parts_total(const struct division *division, struct objective_source source, struct item_list set,
                 struct part_total *totals)
{
    struct cohort rows = {0};
    AUTO_FREE double *masses = NULL;
    AUTO_FREE uint32_t *listed = cohort_list_rows(source.cohort, &rows, &masses),
                       *parts = NEW_ARRAY(uint32_t, rows.count);
    AUTO_FREE double *values = NEW_ARRAY(double, rows.count);
    if (!listed || !parts || !values || !parts_of_rows(division, rows, source.stop, parts) ||
        !objective_row_values(source.spec, rows, set, source.stop, values))
        return false;
    const double *rowless = divides_by_group(division) ? source.cohort.agents->rowless : NULL;
    for (uint32_t part = 0; part <= division->parts; part++)
        totals[part] = (struct part_total){0, rowless && part < division->parts ? rowless[part] : 0};
    for (uint32_t at = 0; at < rows.count; at++) {
        totals[parts[at]].value += masses[at] * values[at];
        totals[parts[at]].weight += masses[at];
    }
    return true;
}

double parts_doubt(const struct agents *agents, double weight)
{
    return weight <= 0         ? INFINITY
           : agents->noise > 0 ? sqrt(agents->noise / (weight * agents->people_in_a_count)) / 2
                               : 0;
}
