#include "client/api.h"
#include "client/fail.h"
#include "client/job_request.h"
#include "client/json.h"
#include "client/request.h"

static const struct option_group SET_OPTIONS = {
    "The set",
    OPTIONS({"job", "JOB", OPTION_TEXT,
             .help = "Take the items that this job chose, in place of a list of ids."}),
};

static json_t *given_items(struct invocation *invocation)
{
    const char *id = option_text(invocation, "job");
    if (id && invocation->argument_count > 0)
        fail_usage(invocation, "Give either --job or a list of ids, not both.");
    if (id) {
        json_auto_t *job = api_get(invocation, "/v1/jobs/%s", id);
        if (!member_is_set(job, "selected"))
            fail(STATUS_INVALID, "Job %s has chosen no items. To see why: hushpick job show %s", id, id);
        return json_incref(json_object_get(job, "selected"));
    }
    json_t *ids = invocation->argument_count > 0 ? json_array() : NULL;
    for (size_t i = 0; i < invocation->argument_count; i++)
        json_array_append_new(ids, typed_string(invocation->arguments[i], "An id"));
    return ids;
}

static void evaluate(struct invocation *invocation)
{
    AUTO_JOB_REQUEST struct job_request request = job_request_of(invocation);
    json_t *selected = given_items(invocation);
    if (selected)
        json_object_set_new(request.body, "selected", selected);
    else if (!request.in_file)
        fail_usage(invocation, "Say which set to evaluate: list its ids, or give --job JOB.");

    struct call call = job_request_call(&request, "/v1/evaluations");
    call.slow = true;
    json_auto_t *answer = api_json(invocation, &call, NULL);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "%s", member_text(answer, "value"));
}

const struct command EVALUATE = {
    .name = "evaluate",
    .arguments = "[ID...]",
    .summary = "Compute the value of a set of items on public data",
    .description = "Prints the sum, over the agents of a public dataset, of what the set is worth to each, "
                   "from 0 to 1. A private dataset never gives out a value.",
    .examples = "hushpick evaluate --dataset last-year --ground-set sites --scale 2000 S001 S017 S140",
    .groups = GROUPS(&INPUT_OPTIONS, &SET_OPTIONS, &OBJECTIVE_OPTIONS),
    .run = evaluate,
};
