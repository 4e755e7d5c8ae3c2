#include "solve/objective/objective.h"

#include "base/memory.h"
#include "solve/network/travel.h"
#include "solve/objective/family.h"

#include <math.h>
#include <stdlib.h>

/* Whatever the rows are: for a pick, and for listing and weighing each candidate, and for each link
 * that it reaches. */
static const double PICK_TIME = 5000, CANDIDATE_TIME = 60, LINK_TIME = 3;

static const struct family *const FAMILIES[OBJECTIVE_COUNT] = {
    [OBJECTIVE_FACILITY] = &PLACES_FAMILY,
    [OBJECTIVE_RADIUS] = &PLACES_FAMILY,
    [OBJECTIVE_BEST_RATING] = &BEST_RATING_FAMILY,
    [OBJECTIVE_COVERAGE] = &COVERAGE_FAMILY,
    [OBJECTIVE_PROPORTIONAL] = &PROPORTIONAL_FAMILY,
    [OBJECTIVE_CUT] = &CUT_FAMILY,
    [OBJECTIVE_TABLE] = &TABLE_FAMILY,
    [OBJECTIVE_TOTAL] = &TOTAL_FAMILY,
    [OBJECTIVE_FUNDING] = &FUNDING_FAMILY,
};

static const struct family *family_of(const struct objective_spec *spec)
{
    return spec->travel ? &TRIPS_FAMILY : FAMILIES[spec->type];
}

bool objective_prepare(const struct objective_spec *spec, struct team *team, const atomic_bool *stop)
{
    return !spec->travel || travel_prepare(spec->travel, team, stop);
}

double objective_span(const struct objective_spec *spec)
{
    return spec->travel ? spec->travel->metres : spec->reach;
}

double objective_furthest(const struct objective_spec *spec)
{
    return spec->travel ? spec->travel->furthest : spec->reach;
}

struct objective *objective_open(const struct objective_source *source)
{
    const struct family *family = family_of(source->spec);
    struct objective *objective = family->open(family, source);
    if (objective) {
        objective->item_time =
            source->cohort.count * objective_row_time(source->spec, typical_pick(1)) / source->spec->items +
            source->spec->links_reached * LINK_TIME;
        objective->team = source->team;
        objective->stop = source->stop;
    }
    return objective;
}

double objective_row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    shape.entries = fmin(shape.entries, spec->items);
    return family_of(spec)->row_time(spec, shape);
}

double objective_pick_time(const struct objective_spec *spec, struct pick_shape shape, double rows)
{
    double links = spec->links_reached * (shape.is_typical ? fmin(1, 3 / shape.rank) : 1);
    return PICK_TIME + spec->items * (CANDIDATE_TIME + links * LINK_TIME) +
           rows * objective_row_time(spec, shape);
}

void objective_free(struct objective *objective)
{
    if (objective)
        objective->release(objective);
    free(objective);
}

bool objective_is_monotone(const struct objective_spec *spec)
{
    return family_of(spec)->monotone || (spec->type == OBJECTIVE_TABLE && spec->monotone);
}

bool objective_diminishes(const struct objective_spec *spec, struct step_size step_size)
{
    const struct family *family = family_of(spec);
    return step_size.rounds == 1 ? family->diminishes_whole : family->diminishes_fractional;
}

bool objective_suits(enum objective_type type, enum dataset_kind kind)
{
    return (FAMILIES[type]->kinds >> kind) & 1;
}

bool objective_row_values(const struct objective_spec *spec, struct cohort rows, struct item_list set,
                          const atomic_bool *stop, double *values)
{
    const struct family *family = family_of(spec);
    return family->values(family, spec, rows, set, stop, values);
}

bool objective_value(const struct objective_spec *spec, struct cohort cohort, struct item_list set,
                     const atomic_bool *stop, double *value)
{
    struct cohort rows;
    AUTO_FREE double *masses = NULL;
    AUTO_FREE uint32_t *listed = cohort_list_rows(cohort, &rows, &masses);
    AUTO_FREE double *values = listed ? NEW_ARRAY(double, rows.count) : NULL;
    if (!values || !objective_row_values(spec, rows, set, stop, values))
        return false;
    long double total = 0;
    for (uint32_t at = 0; at < rows.count; at++)
        total += values[at] * masses[at];
    *value = (double)total;
    return true;
}
