/* A selection chooses a set of items, and answers with their ids. */
#include "purpose/choice.h"

#include "purpose/render.h"

static bool repeat_ids(json_t *details, const char *key, const struct ground_set *set, struct item_list items)
{
    return items.count == 0 || items.count > LIMIT_RANK ||
           json_object_set_new(details, key, render_ids(set, items)) == 0;
}

/* A report must be able to say what was fixed by hand, and what was measured. */
static bool repeat_request(const struct job_run *run, json_t *details)
{
    const struct checked_job *job = run->job;
    return repeat_ids(details, "include", run->items,
                      (struct item_list){job->request.include.items, job->included_by_hand}) &&
           repeat_ids(details, "exclude", run->items,
                      (struct item_list){job->request.exclude.items, job->excluded_by_hand}) &&
           (!job->measure_as_sent || json_object_set(details, "measure", job->measure_as_sent) == 0);
}

/* The ids are stored apart from the answer's other members. */
static bool answer_by(const struct job_run *run, const struct solve_request *request,
                      struct job_answer *answer, struct fault *fault)
{
    json_auto_t *details = NULL;
    if (!choice_make(run, request, &details, fault) ||
        !(repeat_request(run, details) || fail_memory(fault)) ||
        !render(json_incref(json_object_get(details, "selected")), &answer->text, fault))
        return false;
    json_object_del(details, "selected");
    return json_object_size(details) == 0 || render(json_incref(details), &answer->details, fault);
}

static bool run_selection(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    return answer_by(run, &run->job->request, answer, fault);
}

static bool select_at_random(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    const struct solve_request *asked = &run->job->request;
    const struct solve_request random = {
        .objective = asked->objective,
        .matroid = asked->matroid,
        .include = asked->include,
        .exclude = asked->exclude,
        .phases = asked->phases,
        .algorithm = ALGORITHM_RANDOM,
    };
    return answer_by(run, &random, answer, fault);
}

const struct purpose SELECTION_PURPOSE = {
    .name = "selection",
    .answer_member = "selected",
    .schema = &JOB_REQUEST_SCHEMA,
    .read = choice_read,
    .run = run_selection,
    .stand_in = select_at_random,
};
