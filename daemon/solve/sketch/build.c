/* Making a sketch: the checks, and a survey with the whole charge. */
#include "base/memory.h"
#include "solve/network/network.h"
#include "solve/sketch/self_check.h"
#include "solve/survey/groups.h"
#include "solve/survey/items.h"

#include <math.h>
#include <string.h>

enum {
    /* Synthetic agents. Places get more than the usual number where the counts can tell them apart. */
    USUAL_POINTS = 4096,
    MOST_POINTS = 32768,
    ITEM_ROWS = 16384,
    /* In steps of `work`: each stage of a survey takes about as long as so many. */
    WORK_FOR_AN_AGENT = 500,
};

/* A sketch without privacy is made in the same way, with too little noise to move any count. */
#define ENDLESS_EPSILON (10000 * EPSILON_ONE)

/* A table's zones count as sites. */
static const struct network *table_of(const struct solve_request *request)
{
    return request->network && request->network->table_sites ? request->network : NULL;
}

static bool marks_region(const struct solve_request *request)
{
    const struct objective_spec *spec = &request->objective;
    const struct network *table = table_of(request);
    struct region region =
        table ? region_of(table->coordinates, table->nodes, 2, true)
              : region_of(spec->coordinates, spec->items, spec->dimensions, request->geographic);
    return region_frame(&region, 0, &(struct frame){0});
}

bool sketch_check(const struct solve_request *request, struct solve_quote *quote, struct fault *fault)
{
    const struct objective_spec *spec = &request->objective;
    if (spec->kind == KIND_EDGES || spec->kind == KIND_TABLES)
        return fail_at(
            fault, ERROR_INVALID, "/dataset",
            "A sketch counts places or single items, which says too little about a dataset of %s. Run "
            "each job with `privacy` instead.",
            KIND_NAMES[spec->kind]);
    if (spec->items == 0 && !table_of(request))
        return fail_at(fault, ERROR_INVALID, "/ground_set",
                       "A sketch needs a ground set with at least one item.");
    if (spec->kind == KIND_POINTS && spec->dimensions <= FRAME_AXES && !marks_region(request))
        return fail_at(fault, ERROR_INVALID, "/ground_set",
                       "These sites mark out no region to sketch. Give at least two different sites, such as "
                       "opposite corners of the area, with coordinates below 1e299.");
    *quote = (struct solve_quote){{request->without_privacy ? 0 : request->privacy.epsilon, 0},
                                  .work = WORK_FOR_AN_AGENT};
    if (spec->kind == KIND_POINTS && spec->dimensions > FRAME_AXES) {
        quote->workload.anchors = anchors_among(spec->items, spec->dimensions);
        quote->work += quote->workload.anchors * spec->dimensions;
    }
    return true;
}

static bool survey_places(struct sketch *sketch, const struct solve_request *request, struct curator *curator)
{
    const struct objective_spec *spec = &request->objective;
    struct survey_subject subject = {spec->items, spec->dimensions, spec->coordinates, request->geographic,
                                     .network = request->network};
    const struct network *table = table_of(request);
    AUTO_FREE double *places =
        table ? array_new((size_t)spec->items + table->nodes, 2 * sizeof *places) : NULL;
    if (table && !places)
        return false;
    if (table) {
        memcpy(places, spec->coordinates, 2 * sizeof *places * spec->items);
        memcpy(places + 2 * (size_t)spec->items, table->coordinates, 2 * sizeof *places * table->nodes);
        subject.coordinates = places;
        subject.items += table->nodes;
    }
    AUTO(survey_release) struct survey survey;
    sketch->region.dimensions = spec->dimensions;
    if (!sketch_has_anchors(sketch))
        sketch->region = region_of(subject.coordinates, subject.items, spec->dimensions, request->geographic);
    uint32_t least = (uint32_t)fmin(fmax(USUAL_POINTS, spec->items), MOST_POINTS / 2.0);
    return survey_begin(&survey, &subject, curator) &&
           (request->division.combinations ? survey_finish_by_group(&survey, request->division.combinations,
                                                                    least, MOST_POINTS, &sketch->people)
                                           : survey_finish(&survey, least, MOST_POINTS, &sketch->people));
}

static bool survey_votes(struct sketch *sketch, const struct objective_spec *spec, struct curator *curator,
                         struct solve_control *control)
{
    double max_value = spec->kind == KIND_RATINGS ? spec->max_value : 0;
    struct item_subject subject = {spec->items, max_value, ITEM_ROWS, 1 - SELF_CHECK_SHARE};
    return survey_items(subject, curator, &sketch->people) && self_check(sketch, max_value, curator, control);
}

bool sketch_build(const struct solve_request *request, struct cohort cohort, struct solve_control *control,
                  struct buffer *bytes, struct fault *fault)
{
    const struct objective_spec *spec = &request->objective;
    struct solve_quote quote;
    if (!sketch_check(request, &quote, fault))
        return false;
    struct sketch sketch = {spec->kind, spec->items, .people = {0}};
    struct solve_request terms = {.neighbours = request->neighbours,
                                  .seeded = request->seeded || request->without_privacy,
                                  .seed = request->seed};
    struct amount budget = {request->without_privacy ? ENDLESS_EPSILON : quote.charge.epsilon, 0};
    struct curator *curator = curator_new(&terms, budget, cohort, control);
    bool ok = curator &&
              (spec->kind == KIND_POINTS ? survey_places(&sketch, request, curator)
                                         : survey_votes(&sketch, spec, curator, control)) &&
              sketch_pack(&sketch, bytes);
    curator_free(curator);
    synthetic_release(&sketch.people);
    return ok || solve_explain_failure(control, fault);
}
