/* A selection chooses a set of items, and answers with their ids. */
#include "purpose/choice.h"

#include "base/memory.h"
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

static bool render_choice(const struct job_run *run, const struct choice *choice, struct job_answer *answer,
                          struct fault *fault)
{
    return (repeat_request(run, choice->details) || fail_memory(fault)) &&
           render(json_incref(choice->selected), &answer->text, fault) &&
           (json_object_size(choice->details) == 0 ||
            render(json_incref(choice->details), &answer->details, fault));
}

static bool run_selection(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    AUTO(choice_release) struct choice choice = {0};
    return choice_make(run, &choice, fault) && render_choice(run, &choice, answer, fault);
}

static bool select_at_random(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    AUTO(choice_release) struct choice choice = {0};
    return choice_make_at_random(run, &choice, fault) && render_choice(run, &choice, answer, fault);
}

const struct purpose SELECTION_PURPOSE = {
    .name = "selection",
    .answer_member = "selected",
    .schema = &JOB_REQUEST_SCHEMA,
    .read = choice_read,
    .run = run_selection,
    .stand_in = select_at_random,
};
