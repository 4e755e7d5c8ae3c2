#include "solve/objective/objective.h"

#include "base/memory.h"
#include "solve/objective/family.h"

#include <stdlib.h>

static const struct family *const FAMILIES[OBJECTIVE_COUNT] = {
    [OBJECTIVE_FACILITY] = &PLACES_FAMILY,
    [OBJECTIVE_RADIUS] = &PLACES_FAMILY,
    [OBJECTIVE_BEST_RATING] = &BEST_RATING_FAMILY,
    [OBJECTIVE_COVERAGE] = &COVERAGE_FAMILY,
    [OBJECTIVE_PROPORTIONAL] = &PROPORTIONAL_FAMILY,
    [OBJECTIVE_CUT] = &CUT_FAMILY,
    [OBJECTIVE_TABLE] = &TABLE_FAMILY,
    [OBJECTIVE_TOTAL] = &TOTAL_FAMILY,
};

struct objective *objective_open(const struct objective_source *source)
{
    const struct family *family = FAMILIES[source->spec->type];
    return family->open(family, source);
}

void objective_free(struct objective *objective)
{
    if (objective)
        objective->release(objective);
    free(objective);
}

bool objective_is_monotone(const struct objective_spec *spec)
{
    return FAMILIES[spec->type]->monotone || (spec->type == OBJECTIVE_TABLE && spec->monotone);
}

bool objective_diminishes(const struct objective_spec *spec, struct step_size step_size)
{
    const struct family *family = FAMILIES[spec->type];
    return step_size.rounds == 1 ? family->diminishes_whole : family->diminishes_fractional;
}

bool objective_suits(enum objective_type type, enum dataset_kind kind)
{
    return (FAMILIES[type]->kinds >> kind) & 1;
}

bool objective_row_values(const struct objective_spec *spec, struct cohort rows, struct item_list set,
                          const atomic_bool *stop, double *values)
{
    const struct family *family = FAMILIES[spec->type];
    return family->values(family, spec, rows, set, stop, values);
}

bool objective_value(const struct objective_spec *spec, struct cohort cohort, struct item_list set,
                     const atomic_bool *stop, double *value)
{
    uint64_t count = 0;
    for (uint32_t at = 0; at < cohort.count; at++)
        count += cohort_rows(cohort, at).count;
    AUTO_FREE uint32_t *listed = count < UINT32_MAX ? NEW_ARRAY(uint32_t, count) : NULL;
    AUTO_FREE double *values = listed ? NEW_ARRAY(double, count) : NULL;
    if (!values)
        return false;
    struct cohort rows = {.agents = cohort.agents, .members = listed};
    for (uint32_t at = 0; at < cohort.count; at++)
        for (struct row_span span = cohort_rows(cohort, at); span.count > 0; span.count--)
            listed[rows.count++] = span.first++;
    if (!objective_row_values(spec, rows, set, stop, values))
        return false;
    long double total = 0;
    const double *next = values;
    for (uint32_t at = 0; at < cohort.count; at++) {
        uint32_t own = cohort_rows(cohort, at).count;
        double sum = 0;
        for (uint32_t row = 0; row < own; row++)
            sum += *next++;
        total += own ? sum / own * cohort_weight(cohort, at) * cohort_people_at(cohort, at) : 0;
    }
    *value = (double)total;
    return true;
}
