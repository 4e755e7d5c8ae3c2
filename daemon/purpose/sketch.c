/* A sketch is a noisy summary of a dataset, paid for once and stored. Its answer shows none of it. */
#include "purpose/search.h"

#include "base/memory.h"
#include "purpose/division.h"
#include "purpose/render.h"
#include "purpose/stored_sketch.h"
#include "purpose/travel.h"

/* The items only say which region matters, so one that has no place is left out. */
static bool read_region(const struct job_facts *facts, struct sketch_request *request, struct fault *fault)
{
    AUTO_FREE uint32_t *placed = NEW_ARRAY(uint32_t, request->items);
    if (!placed)
        return fail_memory(fault);
    if (!(request->coordinates = read_placed_items(facts, placed, &request->items, fault)))
        return false;
    return !request->network || travel_check_region(facts, request->coordinates, request->items, fault);
}

static bool read_sketch(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct declaration *declaration = facts->declaration;
    struct solve_request *noise = &job->request;
    noise->objective.kind = declaration->shape.kind;
    if (!travel_check_dataset(facts, &facts->root, fault) || !read_noise(facts, noise, fault))
        return false;
    noise->expected_agents = declaration->expected_agents;
    divide_by_combination(&declaration->shape, &noise->division);
    job->sketching = (struct sketch_request){
        .kind = declaration->shape.kind,
        .items = ground_set_count(facts->ground_set),
        .dimensions = declaration_dimensions(declaration),
        .geographic = declaration->shape.coordinate_count == 0,
        .max_value = declaration->shape.max_value,
        .network = facts->network ? &facts->network->graph : NULL,
        .combinations = noise->division.combinations,
        .without_privacy = noise->without_privacy,
        .epsilon = noise->privacy.epsilon,
        .neighbours = noise->neighbours,
        .seeded = noise->seeded,
        .seed = noise->seed,
    };
    if ((declaration->shape.kind == KIND_POINTS && !read_region(facts, &job->sketching, fault)) ||
        !sketch_check(&job->sketching, &job->quote, fault))
        return false;
    noise->objective.items = job->sketching.items;
    noise->objective.dimensions = job->sketching.dimensions;
    if (!declaration->is_public)
        job->charge = job->quote.charge;
    job->reads_agents = true;
    job->work = job->quote.work;
    return declaration->shape.kind == KIND_POINTS ||
           job_warn(
               job,
               "This sketch is sure to serve only goals that count every vote in full, such as most votes "
               "first. It does not record which items go together, so it checks itself, and refuses any "
               "other "
               "goal that it would answer badly. A paid job serves them all.",
               fault);
}

/* Without agents it makes the sketch of nobody, which is the stand-in. */
static bool run_sketch(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    const struct sketch_request *request = &run->job->sketching;
    return stored_sketch_begin(request->kind, run->items, &answer->sketch, fault) &&
           sketch_build(request, run->agents, run->control, &answer->sketch, fault) &&
           render(json_object(), &answer->text, fault);
}

const struct purpose SKETCH_PURPOSE = {
    .name = "sketch",
    .schema = &SKETCH_REQUEST_SCHEMA,
    .read = read_sketch,
    .run = run_sketch,
    .stand_in = run_sketch,
};
