#include "client/api.h"
#include "client/describe.h"
#include "client/job_request.h"
#include "client/json.h"

static void evaluate(struct invocation *invocation)
{
    AUTO_JOB_REQUEST struct job_request request = job_request_of(invocation);
    struct call call = job_request_call(invocation, &request);
    call.slow = true;
    json_auto_t *answer = api_json(invocation, &call, NULL);
    if (printed_as_json(invocation, answer))
        return;
    print_line(stdout, "%s", member_text(answer, "value"));
    const char *agents = describe_count(answer, "agents", "agent");
    const char *mean = describe_mean(answer, member_number(answer, "mean"));
    hint(invocation, "That is the sum over %s, so %s.", agents, mean);
}

const struct command EVALUATE = {
    .name = "evaluate",
    .arguments = "[ID...]",
    .summary = "Compute the value of a set of items on public data",
    .description = "Prints the sum, over the agents of a public dataset, of what the set is worth to each, "
                   "from 0 to 1. It also tells the number of agents and their mean, on standard error. For "
                   "private data, use `hushpick figure`.",
    .examples = "hushpick evaluate --dataset last-year --ground-set sites --scale 2000 S001 S017 S140",
    .groups = GROUPS(&INPUT_OPTIONS, &SET_OPTIONS, &OBJECTIVE_OPTIONS),
    .run = evaluate,
    .route = "POST /v1/evaluations",
};
