/* Making a sketch: the checks, and a survey with the whole charge. */
#include "solve/cohort_run.h"
#include "solve/sketch/encoding.h"
#include "solve/survey/survey.h"

#include <math.h>

enum {
    /* Synthetic agents: few enough for a job to answer at once, and more where there are many sites. */
    USUAL_ROWS = 4096,
    MOST_ROWS = 16384,
    /* In gains: each stage of a survey takes about as long as so many. */
    WORK_FOR_AN_AGENT = 500,
};

static struct region region_of_request(const struct sketch_request *request)
{
    return region_of(request->coordinates, request->items, request->dimensions, request->geographic);
}

bool sketch_check(const struct sketch_request *request, struct solve_quote *quote, struct fault *fault)
{
    if (request->kind == KIND_EDGES || request->kind == KIND_TABLES)
        return fail_at(
            fault, ERROR_INVALID, "/dataset",
            "A sketch counts places or single items, which says too little about a dataset of %s. Run "
            "each job with \"privacy\" instead.",
            KIND_NAMES[request->kind]);
    if (request->kind == KIND_POINTS && request->dimensions > FRAME_AXES)
        return fail_at(
            fault, ERROR_INVALID, "/dataset",
            "A sketch counts people in cells, which works in up to %d dimensions, and these points have "
            "%u. Run each job with \"privacy\" instead.",
            FRAME_AXES, request->dimensions);
    if (request->items == 0)
        return fail_at(fault, ERROR_INVALID, "/ground_set",
                       "A sketch needs a ground set with at least one item.");
    if (request->kind == KIND_POINTS) {
        struct region region = region_of_request(request);
        if (!region_frame(&region, 0, &(struct frame){0}))
            return fail_at(
                fault, ERROR_INVALID, "/ground_set",
                "These sites mark out no region to sketch. Give at least two different sites, such as "
                "opposite corners of the area, with coordinates below 1e299.");
    }
    *quote =
        (struct solve_quote){{request->without_privacy ? 0 : request->epsilon, 0}, .work = WORK_FOR_AN_AGENT};
    return true;
}

static bool survey_into(struct sketch *sketch, const struct sketch_request *request, struct curator *curator,
                        struct solve_control *control)
{
    struct survey_subject subject = {request->kind,       request->items,
                                     request->dimensions, request->coordinates,
                                     request->geographic, .max_value = request->max_value};
    uint32_t rows = request->kind == KIND_POINTS ? (uint32_t)fmin(fmax(USUAL_ROWS, request->items), MOST_ROWS)
                                                 : MOST_ROWS;
    AUTO(survey_end) struct survey *survey = survey_begin(&subject, curator);
    if (survey && control->wants_size)
        control->size = survey->people;
    return survey && survey->finish(survey, rows, &sketch->people);
}

bool sketch_build_cohort(const struct sketch_request *request, struct cohort cohort,
                         struct solve_control *control, struct buffer *bytes, struct fault *fault)
{
    struct solve_quote quote;
    if (!sketch_check(request, &quote, fault))
        return false;
    struct sketch sketch = {request->kind, request->items, .people = {0}};
    if (request->kind == KIND_POINTS)
        sketch.region = region_of_request(request);
    struct solve_request terms = {.without_privacy = request->without_privacy,
                                  .neighbours = request->neighbours,
                                  .seeded = request->seeded,
                                  .seed = request->seed};
    struct curator *curator = curator_new(&terms, quote.charge, cohort, control);
    bool ok = curator && survey_into(&sketch, request, curator, control) && sketch_pack(&sketch, bytes);
    curator_free(curator);
    synthetic_release(&sketch.people);
    return ok || solve_explain_failure(control, fault);
}

bool sketch_build(const struct sketch_request *request, const struct agents *agents,
                  struct solve_control *control, struct buffer *bytes, struct fault *fault)
{
    return sketch_build_cohort(request, cohort_of(agents), control, bytes, fault);
}
