#include "request/job_check.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "request/items.h"
#include "request/matroid.h"
#include "request/objective.h"
#include "request/rehearsal.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SAMPLES = 1000000
};

/* Everything that a job is judged by. All of it is public. */
struct context {
    struct field root;
    const struct declaration *declaration;
    const struct ground_set *ground_set;
};

static bool check_purpose(const struct context *context, enum job_purpose purpose, struct fault *fault)
{
    if (purpose == PURPOSE_SELECTION || context->declaration->is_public)
        return true;
    return fail_at(
        fault, ERROR_INVALID, "/dataset",
        "%s gives exact values, which would expose the people in a private dataset. Use a dataset that is "
        "declared \"public\": true, such as open data or a stand-in.",
        purpose == PURPOSE_EVALUATION ? "An evaluation" : "A rehearsal");
}

/* Only the items that can be in the set need a position: the `listed` ones, or all the others. */
static bool place_items(const struct context *context, struct item_list listed, bool listed_are_needed,
                        struct objective_spec *objective, struct fault *fault)
{
    objective->items = ground_set_count(context->ground_set);
    if (objective->kind != KIND_POINTS)
        return true;
    AUTO_FREE bool *unneeded = NEW_ARRAY(bool, objective->items);
    if (!unneeded)
        return fail_memory(fault);
    for (uint32_t item = 0; item < objective->items; item++)
        unneeded[item] = listed_are_needed;
    for (size_t i = 0; i < listed.count; i++)
        unneeded[listed.items[i]] = !listed_are_needed;
    objective->coordinates =
        ground_set_coordinates(context->ground_set, &context->declaration->shape, unneeded, fault);
    if (!objective->coordinates && fault->code == ERROR_INVALID && fault->pointer[0] == '\0')
        return fail_at(fault, ERROR_INVALID, "/ground_set", "%s", fault->detail);
    return objective->coordinates != NULL;
}

static bool read_samples(const struct field *field, uint32_t *samples, struct fault *fault)
{
    const char *text = json_string_value(field->value);
    uint64_t count = SAMPLES_PUBLISHED;
    if (text && strcmp(text, "published") != 0)
        return field_refuse(field, "a whole number, or \"published\" for the paper's", fault);
    if (!text && !field_count(field, 1, MOST_SAMPLES, &count, fault))
        return false;
    *samples = (uint32_t)count;
    return true;
}

static bool read_method(const struct context *context, struct solve_request *request, struct fault *fault)
{
    struct field algorithm = field_member(&context->root, "algorithm");
    struct field calibration = field_member(&context->root, "calibration");
    struct field eta = field_member(&context->root, "eta");
    struct field samples = field_member(&context->root, "samples");
    unsigned algorithm_choice = ALGORITHM_AUTO;
    unsigned calibration_choice = CALIBRATION_TIGHT;
    if ((algorithm.value &&
         !field_choice(&algorithm, ALGORITHM_NAMES, ALGORITHM_COUNT, &algorithm_choice, fault)) ||
        (calibration.value &&
         !field_choice(&calibration, CALIBRATION_NAMES, CALIBRATION_COUNT, &calibration_choice, fault)))
        return false;
    request->algorithm = (enum algorithm)algorithm_choice;
    request->calibration = (enum calibration)calibration_choice;
    request->neighbours = context->declaration->neighbours;
    request->expected_agents = context->declaration->expected_agents;
    return (!eta.value || field_number(&eta, SMALLEST_ETA, 1, &request->eta, fault)) &&
           (!samples.value || read_samples(&samples, &request->samples, fault));
}

static bool read_seed(const struct context *context, struct solve_request *request, struct fault *fault)
{
    struct field seed = field_member(&context->root, "seed");
    if (!seed.value)
        return true;
    if (!context->declaration->is_public)
        return field_fail(
            &seed, fault,
            "A job on a private dataset cannot have a `seed`: whoever knew it could take the noise "
            "away. Leave it out, or use a public dataset.");
    request->seeded = true;
    return field_count(&seed, 0, UINT64_MAX, &request->seed, fault);
}

static bool read_constraints(const struct context *context, struct solve_request *request,
                             struct fault *fault)
{
    struct field matroid = field_member(&context->root, "matroid");
    struct field include = field_member(&context->root, "include");
    struct field exclude = field_member(&context->root, "exclude");
    request->matroid = matroid_read(&matroid, context->ground_set, fault);
    return request->matroid &&
           (!include.value || items_read(&include, context->ground_set, &request->include, fault)) &&
           (!exclude.value || items_read(&exclude, context->ground_set, &request->exclude, fault));
}

static bool read_search(const struct context *context, struct solve_request *request, struct fault *fault)
{
    return read_method(context, request, fault) && read_seed(context, request, fault) &&
           read_constraints(context, request, fault) &&
           place_items(context, request->exclude, false, &request->objective, fault);
}

/* The only place where `without_privacy` is set. */
static bool read_privacy(const struct context *context, struct solve_request *request, struct fault *fault)
{
    struct field privacy = field_member(&context->root, "privacy");
    if (privacy.value)
        return field_amount(&privacy, AMOUNT_CHARGE, &request->privacy, fault);
    request->without_privacy = context->declaration->is_public;
    return request->without_privacy || request->algorithm == ALGORITHM_RANDOM ||
           field_fail(&privacy, fault,
                      "The dataset is private, so the job must say what it may spend: add \"privacy\": "
                      "{\"epsilon\": 1}, or a smaller epsilon.");
}

static bool read_selection(const struct context *context, struct checked_job *job, struct fault *fault)
{
    struct solve_quote quote = {0};
    if (!read_search(context, &job->request, fault) || !read_privacy(context, &job->request, fault) ||
        !solve_check(&job->request, &quote, fault))
        return false;
    if (!context->declaration->is_public)
        job->charge = quote.charge;
    job->rank = quote.rank;
    job->work = quote.work;
    return true;
}

static bool read_evaluation(const struct context *context, struct checked_job *job, struct fault *fault)
{
    struct field selected = field_member(&context->root, "selected");
    struct objective_spec *objective = &job->request.objective;
    if (!items_read(&selected, context->ground_set, &job->selected, fault) ||
        !place_items(context, job->selected, true, objective, fault))
        return false;
    items_make_distinct(&job->selected);
    if (job->selected.count > LIMIT_RANK)
        return field_fail(&selected, fault, "`selected` has %zu items. A set can have at most %d.",
                          job->selected.count, LIMIT_RANK);
    job->rank = (uint32_t)job->selected.count;
    job->work = (double)job->rank * (objective->dimensions > 0 ? objective->dimensions : 1);
    return true;
}

static bool read_job(const struct context *context, struct checked_job *job, struct fault *fault)
{
    struct field objective = field_member(&context->root, "objective");
    if (!check_purpose(context, job->purpose, fault) ||
        !objective_read(&objective, context->declaration, &job->request.objective, fault))
        return false;
    switch (job->purpose) {
    case PURPOSE_EVALUATION:
        return read_evaluation(context, job, fault);
    case PURPOSE_REHEARSAL:
        return read_search(context, &job->request, fault) && rehearsal_read(&context->root, job, fault);
    case PURPOSE_SELECTION:
        break;
    }
    return read_selection(context, job, fault);
}

bool job_check(const struct job_body *body, const struct declaration *declaration,
               const struct ground_set *ground_set, struct checked_job *job, struct fault *fault)
{
    const struct context context = {field_root(&body->body), declaration, ground_set};
    *job = (struct checked_job){.purpose = body->purpose};
    if (read_job(&context, job, fault))
        return true;
    checked_job_release(job);
    return false;
}

bool job_check_min_epsilon(const struct checked_job *job, const struct declaration *declaration,
                           struct fault *fault)
{
    if (job->charge.epsilon == 0 || job->charge.epsilon >= declaration->min_epsilon)
        return true;
    return fail_at(
        fault, ERROR_INVALID, "/privacy/epsilon",
        "An analyst's job on this dataset must spend an epsilon of at least %s, its `min_epsilon`. Raise "
        "`privacy.epsilon`, or ask the owner to lower that setting.",
        epsilon_text(declaration->min_epsilon).text);
}

void checked_job_release(struct checked_job *job)
{
    free((void *)job->request.objective.coordinates);
    if (job->request.matroid)
        matroid_free(job->request.matroid);
    items_release(&job->request.include);
    items_release(&job->request.exclude);
    items_release(&job->selected);
    free(job->rehearsal.points);
    *job = (struct checked_job){0};
}
