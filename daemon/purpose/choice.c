#include "purpose/choice.h"

#include "base/memory.h"
#include "purpose/division.h"
#include "purpose/render.h"
#include "purpose/stored_sketch.h"
#include "request/objective.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    /* To know that somebody is served, it is nearly always enough to look at so many. */
    FIRST_FEW_AGENTS = 256
};

/* A mean is exact on public data. On a sketch of private data it is a figure, which the owner must allow. */
static bool read_measure(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct declaration *declaration = facts->declaration;
    struct field measure = field_member(&facts->root, "measure"), by = field_member(&facts->root, "by");
    const struct field *asked = measure.value ? &measure : &by;
    job->measure = job->request.objective;
    job->shows_mean = job->sketch ? declaration->figures || declaration->is_public
                                  : declaration->is_public && (measure.value || job->part_names.count ||
                                                               job->purpose == PURPOSE_PREVIEW);
    if (asked->value && !job->shows_mean && job->sketch)
        return fail_at(fault, ERROR_FORBIDDEN, field_pointer(asked).text, FIGURES_ARE_OFF);
    if (asked->value && !job->shows_mean)
        return field_fail(asked, fault,
                          "`%s` is for a job on a sketch or on public data. Leave it out, and buy a "
                          "figure for the answer.",
                          asked->key);
    /* Else asking for the parts' means would change the plan. */
    if (by.value && (declaration->shape.kind == KIND_BASKETS || declaration->shape.kind == KIND_RATINGS))
        return field_fail(&by, fault,
                          "A job unites each person's rows, so it cannot tell their groups apart. Leave out "
                          "`by`, and give it to an evaluation of the answer.");
    if (!measure.value)
        return true;
    if (!objective_read(&measure, declaration, &job->measure, fault))
        return false;
    job->measure.coordinates = job->request.objective.coordinates;
    if (!place_items(facts, "measure", job->unneeded, false, &job->measure, fault))
        return false;
    if (job->measure.capacities && job->part_names.count)
        return field_fail(&measure, fault,
                          "Under capacities a group has no mean of its own. Leave out `measure.capacity`.");
    job->measure_as_sent = json_deep_copy(measure.value);
    return job->measure_as_sent ? read_shares(facts, "measure", job, &job->measure, fault)
                                : fail_memory(fault);
}

/* Whoever runs an election must know where the answer can differ from the official one. */
static bool warn_of_rule(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct solve_request *request = &job->request;
    const char *stated = ground_set_budgets(facts->ground_set)->rule;
    bool by_votes = request->objective.type == OBJECTIVE_FUNDING && request->algorithm == ALGORITHM_AUTO &&
                    !request->is_fair;
    if (*stated && strcmp(stated, "greedy") != 0)
        return job_warn(
            job, fault,
            "The election's file states the rule \"%s\", which is not offered. So this result can "
            "be far from the official one.",
            stated);
    if (*stated && !by_votes)
        return job_warn(job, fault,
                        "The election's file states that the projects with the most votes are funded first. "
                        "This job chooses in another way, so its result can be far from the official one.");
    return !by_votes || job->quote.foregone || (!job->sketch && request->without_privacy) ||
           job_warn(
               job, fault,
               "The votes are counted with noise, so the result can differ from the official count. "
               "Projects with close votes can change places, and that changes which later ones still fit.");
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
    if (job->sketch && job->shows_mean && sketch_keeps_nobody(job->sketch) &&
        !job_warn(job, fault,
                  "The sketch cannot tell these groups from nobody, so this is the plan for everyone."))
        return false;
    return !job->quote.foregone || job_warn(job, fault, "%s", job->quote.foregone);
}

/* It is NaN where a sketch cannot tell. */
static bool set_mean(const struct job_run *run, struct item_list set, json_t *object, const char *key,
                     struct fault *fault)
{
    const struct checked_job *job = run->job;
    double mean = 0;
    if (!(job->sketch
              ? sketch_estimate(job->sketch, &job->measure, set, run->control, &mean, fault)
              : solve_evaluate(&job->measure, cohort_of(run->agents), set, run->control, &mean, fault)))
        return false;
    mean = job->sketch ? mean : cohort_mean(cohort_of(run->agents), mean);
    return isnan(mean) || json_object_set_new(object, key, json_real(mean)) == 0 || fail_memory(fault);
}

static bool set_parts(const struct job_run *run, struct item_list set, json_t *details, struct fault *fault)
{
    const struct checked_job *job = run->job;
    const struct division *division = &job->request.division;
    struct part_mean means[MOST_COMBINATIONS];
    if (!division->parts || (job->sketch && !json_object_get(details, "estimated_mean")))
        return true;
    struct agents agents =
        job->sketch ? sketch_agents(job->sketch, divides_by_group(division)) : *run->agents;
    return solve_part_means(&job->measure, division, cohort_of(&agents), set, run->control, means, fault) &&
           (render_part_means(job, means, details) || fail_memory(fault));
}

static bool set_loads(const struct job_run *run, struct item_list set, json_t *details, struct fault *fault)
{
    const struct checked_job *job = run->job;
    double loads[LIMIT_RANK];
    if (!job->sketch || !sketch_has_loads(job->sketch) || !json_object_get(details, "estimated_mean"))
        return true;
    struct agents agents = sketch_agents(job->sketch, false);
    if (!solve_loads(&job->request.objective, cohort_of(&agents), set, run->control, loads, fault))
        return false;
    json_auto_t *by_id = json_object();
    for (size_t at = 0; at < set.count; at++)
        if (json_object_set_new(by_id, ground_set_id(run->items, set.items[at]).bytes,
                                json_integer(llround(loads[at]))) != 0)
            return fail_memory(fault);
    return json_object_set(details, "estimated_loads", by_id) == 0 || fail_memory(fault);
}

static bool set_phases(const struct job_run *run, struct item_list left, json_t *details)
{
    const struct phases *phases = &run->job->request.phases;
    json_auto_t *lists = json_array();
    for (uint32_t phase = 0; phase < phases->count; phase++) {
        struct item_list own = {left.items, MIN(phases->sizes[phase], left.count)};
        left = (struct item_list){left.items + own.count, left.count - own.count};
        if (json_array_append_new(lists, render_ids(run->items, own)) != 0)
            return false;
    }
    return phases->count == 0 || json_object_set(details, "phases", lists) == 0;
}

/* For public data only: whether anybody is served depends on the agents. */
static bool serves_anybody(const struct job_run *run, struct item_list set, bool *serves, struct fault *fault)
{
    const struct objective_spec *objective = &run->job->request.objective;
    struct cohort all = cohort_of(run->agents), few = all;
    few.count = few.count < FIRST_FEW_AGENTS ? few.count : FIRST_FEW_AGENTS;
    double value = 0;
    bool valued = solve_evaluate(objective, few, set, run->control, &value, fault) &&
                  (value > 0 || solve_evaluate(objective, all, set, run->control, &value, fault));
    *serves = value > 0;
    return valued;
}

static bool describe(const struct job_run *run, struct selection selection, json_t **answer,
                     struct fault *fault)
{
    const struct checked_job *job = run->job;
    struct item_list set = {selection.items, selection.count};
    bool serves = true;
    if (job->is_public && run->agents && !serves_anybody(run, set, &serves, fault))
        return false;
    json_t *details = *answer =
        render_details(job, serves ? NULL : nothing_served(job->request.objective.kind, run->agents));
    json_auto_t *costs = knapsack_costs(job->request.matroid, &job->costs, run->items, set);
    if (!costs || json_object_set_new(details, "selected", render_ids(run->items, set)) != 0 ||
        !render_changes(run, set, details) || !set_phases(run, selection.phased, details) ||
        (json_array_size(costs) > 0 && json_object_set(details, "costs", costs) != 0))
        return fail_memory(fault);
    json_t *changes = json_object_get(details, "changes");
    return !job->shows_mean || !(job->sketch || run->agents) ||
           (set_mean(run, set, details, job->sketch ? "estimated_mean" : "mean", fault) &&
            (!changes || set_mean(run, job->baseline, changes, "mean_before", fault)) &&
            set_parts(run, set, details, fault) && set_loads(run, set, details, fault));
}

bool choice_make(const struct job_run *run, const struct solve_request *request, json_t **answer,
                 struct fault *fault)
{
    struct selection selection = {0};
    bool chosen = run->job->sketch
                      ? sketch_solve(run->job->sketch, request, run->control, &selection, fault)
                      : solve_run(request, cohort_of(run->agents), run->control, &selection, fault);
    chosen = chosen && describe(run, selection, answer, fault);
    free(selection.items);
    return chosen;
}
