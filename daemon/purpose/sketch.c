/* A sketch is a noisy summary of a dataset, paid for once and stored. Its answer shows none of it. */
#include "purpose/search.h"

#include "base/memory.h"
#include "purpose/render.h"
#include "purpose/stored_sketch.h"
#include "purpose/travel.h"

#include <string.h>

/* The items only say which region matters, so one that has no place is left out. */
static bool read_region(const struct job_facts *facts, struct sketch_request *request, struct fault *fault)
{
    const struct ground_set *set = facts->ground_set;
    AUTO_FREE bool *unplaced = NEW_ARRAY(bool, request->items);
    if (!unplaced)
        return fail_memory(fault);
    uint32_t placed = 0;
    for (uint32_t item = 0; item < request->items; item++) {
        unplaced[item] = request->geographic && !travel_is_by_table(facts) && !ground_set_place(set, item);
        placed += !unplaced[item];
    }
    double *coordinates = read_coordinates(facts, placed ? unplaced : NULL, fault);
    if (!coordinates)
        return false;
    size_t width = request->dimensions;
    for (uint32_t item = 0, kept = 0; item < request->items; item++)
        if (!unplaced[item])
            memmove(coordinates + width * kept++, coordinates + width * item, width * sizeof *coordinates);
    request->items = placed;
    request->coordinates = coordinates;
    return !request->network || travel_check_region(facts, coordinates, request->items, fault);
}

static bool read_sketch(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct declaration *declaration = facts->declaration;
    struct solve_request *noise = &job->request;
    noise->objective.kind = declaration->shape.kind;
    if (!travel_check_dataset(facts, &facts->root, fault) || !read_noise(facts, noise, fault))
        return false;
    job->sketching = (struct sketch_request){
        .kind = declaration->shape.kind,
        .items = ground_set_count(facts->ground_set),
        .dimensions = declaration_dimensions(declaration),
        .geographic = declaration->shape.coordinate_count == 0,
        .max_value = declaration->shape.max_value,
        .network = facts->network ? &facts->network->graph : NULL,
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
