/* A sketch is a noisy summary of a dataset, paid for once and stored. Its answer shows none of it. */
#include "purpose/search.h"

#include "base/memory.h"
#include "purpose/division.h"
#include "purpose/render.h"
#include "purpose/stored_sketch.h"
#include "purpose/travel.h"

/* The items only say which region matters, so one that has no place is left out. */
static bool read_region(const struct job_facts *facts, struct objective_spec *spec, struct fault *fault)
{
    AUTO_FREE uint32_t *placed = NEW_ARRAY(uint32_t, spec->items);
    if (!placed)
        return fail_memory(fault);
    if (!(spec->coordinates = read_placed_items(facts, placed, &spec->items, fault)))
        return false;
    return !facts->network || travel_check_region(facts, spec->coordinates, spec->items, fault);
}

static bool read_sketch(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct declaration *declaration = facts->declaration;
    struct solve_request *request = &job->request;
    request->objective = (struct objective_spec){.kind = declaration->shape.kind,
                                                 .items = ground_set_count(facts->ground_set),
                                                 .dimensions = declaration_dimensions(declaration),
                                                 .max_value = declaration->shape.max_value};
    request->expected_agents = declaration->expected_agents;
    divide_by_combination(&declaration->shape, &request->division);
    if (!travel_check_dataset(facts, &facts->root, fault) || !read_noise(facts, request, fault) ||
        (declaration->shape.kind == KIND_POINTS && !read_region(facts, &request->objective, fault)) ||
        !sketch_check(request, &job->quote, fault))
        return false;
    if (!declaration->is_public)
        job->charge = job->quote.charge;
    job->reads_agents = true;
    job->work = job->quote.work;
    return declaration->shape.kind == KIND_POINTS ||
           job_warn(job, fault,
                    "This sketch is sure to serve only goals that count every vote in full, such as most "
                    "votes first. It does not record which items go together, so it checks itself, and "
                    "refuses any other goal that it would answer badly. A paid job serves them all.");
}

/* Without agents it makes the sketch of nobody, which is the stand-in. */
static bool run_sketch(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    const struct solve_request *request = &run->job->request;
    return stored_sketch_begin(request->objective.kind, run->items, &answer->sketch, fault) &&
           sketch_build(request, cohort_of(run->agents), run->control, &answer->sketch, fault) &&
           render(json_object(), &answer->text, fault);
}

const struct purpose SKETCH_PURPOSE = {
    .name = "sketch",
    .schema = &SKETCH_REQUEST_SCHEMA,
    .read = read_sketch,
    .run = run_sketch,
    .stand_in = run_sketch,
};
