#include "purpose/choice.h"

#include "base/memory.h"
#include "purpose/render.h"
#include "purpose/stored_sketch.h"
#include "request/objective.h"
#include "solve/objective/cohort.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* To know that somebody is served, it is nearly always enough to look at so many. */
    FIRST_FEW_AGENTS = 256
};

/* A mean is exact on public data. On a sketch of private data it is a figure, which the owner must allow. */
static bool read_measure(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct declaration *declaration = facts->declaration;
    struct field measure = field_member(&facts->root, "measure");
    job->measure = job->request.objective;
    job->shows_mean = job->sketch
                          ? declaration->figures || declaration->is_public
                          : declaration->is_public && (measure.value || job->purpose == PURPOSE_PREVIEW);
    if (!measure.value)
        return true;
    if (!job->shows_mean && job->sketch)
        return fail_at(fault, ERROR_FORBIDDEN, "/measure", FIGURES_ARE_OFF);
    if (!job->shows_mean)
        return field_fail(&measure, fault,
                          "`measure` is for a job on a sketch or on public data. Leave it out, and buy a "
                          "figure for the answer.");
    if (!objective_read(&measure, declaration, &job->measure, fault))
        return false;
    job->measure.coordinates = job->request.objective.coordinates;
    if (!place_items(facts, "measure", job->request.exclude, false, &job->measure, fault))
        return false;
    job->measure_as_sent = json_deep_copy(measure.value);
    return job->measure_as_sent ? read_shares(facts, "measure", job, &job->measure, fault)
                                : fail_memory(fault);
}

/* Whoever runs an election must know where the answer can differ from the official one. */
static bool warn_of_rule(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct solve_request *request = &job->request;
    const char *stated = ground_set_budgets(facts->ground_set)->rule;
    bool by_votes = request->objective.type == OBJECTIVE_FUNDING && request->algorithm == ALGORITHM_AUTO;
    char sentence[300] = "";
    if (*stated && strcmp(stated, "greedy") != 0)
        snprintf(
            sentence, sizeof sentence,
            "The election's file states the rule \"%s\", which is not offered. So this result can be far "
            "from the official one.",
            stated);
    else if (*stated && !by_votes)
        snprintf(
            sentence, sizeof sentence,
            "The election's file states that the projects with the most votes are funded first. This job "
            "chooses in another way, so its result can be far from the official one.");
    else if (by_votes && !job->quote.foregone && (job->sketch || !request->without_privacy))
        snprintf(
            sentence, sizeof sentence,
            "The votes are counted with noise, so the result can differ from the official count. Projects "
            "with close votes can change places, and that changes which later ones still fit.");
    return !*sentence || job_warn(job, sentence, fault);
}

static bool price_on_agents(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    if (!read_noise(facts, &job->request, fault) || !solve_check(&job->request, &job->quote, fault))
        return false;
    job->is_public = facts->declaration->is_public;
    if (!job->is_public)
        job->charge = job->quote.charge;
    /* A private job that pays nothing must not even load the rows: the time would measure their number. */
    job->reads_agents = job->is_public ? job->request.algorithm != ALGORITHM_RANDOM : job->charge.epsilon > 0;
    job->work = job->quote.work;
    return true;
}

bool choice_read(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    if (!read_search(facts, job, fault) ||
        !(facts->sketch.bytes ? stored_sketch_open(facts, job, fault) : price_on_agents(facts, job, fault)) ||
        !read_measure(facts, job, fault) || !warn_of_rule(facts, job, fault))
        return false;
    job->rank = job->quote.rank;
    job->reads_agents |= job->is_public && job->shows_mean;
    return !job->quote.foregone || job_warn(job, job->quote.foregone, fault);
}

static bool set_mean(json_t *details, const char *key, double mean, struct fault *fault)
{
    return json_object_set_new(details, key, json_real(mean)) == 0 || fail_memory(fault);
}

static bool estimate_mean(const struct job_run *run, struct item_list set, json_t *details,
                          struct fault *fault)
{
    struct solve_request measured = {.objective = run->job->measure};
    struct sketch_job job = stored_sketch_job(run->job, &measured);
    double mean = 0;
    return sketch_estimate(&job, set, run->control, &mean, fault) &&
           (isnan(mean) || set_mean(details, "estimated_mean", mean, fault));
}

static bool take_public_mean(const struct job_run *run, struct item_list set, json_t *details,
                             struct fault *fault)
{
    double value = 0;
    return solve_evaluate(&run->job->measure, run->agents, set, run->control, &value, fault) &&
           set_mean(details, "mean", cohort_mean(cohort_of(run->agents), value), fault);
}

/* For public data only: whether anybody is served depends on the agents. */
static bool serves_anybody(const struct job_run *run, struct item_list set, bool *serves, struct fault *fault)
{
    const struct objective_spec *objective = &run->job->request.objective;
    struct agents few = *run->agents;
    few.count = few.count < FIRST_FEW_AGENTS ? few.count : FIRST_FEW_AGENTS;
    double value = 0;
    bool valued = solve_evaluate(objective, &few, set, run->control, &value, fault) &&
                  (value > 0 || solve_evaluate(objective, run->agents, set, run->control, &value, fault));
    *serves = value > 0;
    return valued;
}

static bool describe(const struct job_run *run, struct item_list set, struct choice *choice,
                     struct fault *fault)
{
    const struct checked_job *job = run->job;
    bool serves = true;
    if (job->is_public && run->agents && !serves_anybody(run, set, &serves, fault))
        return false;
    choice->selected = render_ids(run->items, set);
    choice->details =
        render_details(job, serves ? NULL : nothing_served(job->request.objective.kind, run->agents->count));
    json_auto_t *costs = knapsack_costs(job->request.matroid, &job->costs, run->items, set);
    if (!choice->selected || !choice->details || !costs ||
        (json_array_size(costs) > 0 && json_object_set(choice->details, "costs", costs) != 0))
        return fail_memory(fault);
    if (job->shows_mean && job->sketch)
        return estimate_mean(run, set, choice->details, fault);
    return !job->shows_mean || !run->agents || take_public_mean(run, set, choice->details, fault);
}

static bool choose(const struct job_run *run, const struct solve_request *request, struct choice *choice,
                   struct fault *fault)
{
    struct selection selection = {0};
    struct sketch_job on_sketch = stored_sketch_job(run->job, request);
    bool chosen = run->job->sketch ? sketch_solve(&on_sketch, run->control, &selection, NULL, fault)
                                   : solve_run(request, run->agents, run->control, &selection, fault);
    AUTO_FREE uint32_t *items = selection.items;
    return chosen && describe(run, (struct item_list){items, selection.count}, choice, fault);
}

bool choice_make(const struct job_run *run, struct choice *choice, struct fault *fault)
{
    return choose(run, &run->job->request, choice, fault);
}

bool choice_make_at_random(const struct job_run *run, struct choice *choice, struct fault *fault)
{
    const struct solve_request *asked = &run->job->request;
    const struct solve_request random = {
        .objective = asked->objective,
        .matroid = asked->matroid,
        .include = asked->include,
        .exclude = asked->exclude,
        .algorithm = ALGORITHM_RANDOM,
    };
    return choose(run, &random, choice, fault);
}

void choice_release(struct choice *choice)
{
    json_decref(choice->selected);
    json_decref(choice->details);
    *choice = (struct choice){0};
}
