#include "client/api.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/items.h"
#include "client/job_wait.h"
#include "client/json.h"
#include "client/problem.h"

static const struct option_group PRIVACY_OPTIONS = {
    "Privacy",
    OPTIONS(
        {"epsilon", "AMOUNT", OPTION_NUMBER, "/privacy/epsilon",
         .help = "How much of the dataset's budget to spend, for good. Smaller is more private and more "
                 "noisy. A public dataset needs none, and then gives an answer without noise."},
        {"delta", "AMOUNT", OPTION_NUMBER, "/privacy/delta",
         .help = "The delta that the job may spend, if its algorithm has a use for it. The default is 0."},
        {"dry-run", .help = "Check the job and say what it would cost. Nothing runs or is charged."}),
};

static void estimate(struct invocation *invocation, const struct job_request *request)
{
    check_answer_options(invocation);
    const struct call call = job_request_call(request, "/v1/estimates");
    json_auto_t *answer = api_json(invocation, &call, NULL);
    bool printed = printed_as_json(invocation, answer);
    if (!member_is_set(answer, "fits")) {
        advise_on_budget(request->body, json_object_get(answer, "remaining"));
        fail(STATUS_BUDGET_EXHAUSTED, "%s", member_text(answer, "detail"));
    }
    if (printed)
        return;

    AUTO_FREE char *items = describe_count(answer, "rank", "item");
    print_line(stdout, "The job is valid, and would choose up to %s. Nothing was run or charged.", items);
    struct table table = {.columns = 2};
    table_add_described(&table, "  It would cost", describe_amount(json_object_get(answer, "charge")));
    table_add_described(&table, "  Left now", describe_amount(json_object_get(answer, "remaining")));
    table_add_described(&table, "  Left after it",
                        describe_amount(json_object_get(answer, "remaining_after")));
    table_print(&table);
}

static void run(struct invocation *invocation)
{
    AUTO_JOB_REQUEST struct job_request request = job_request_of(invocation);
    if (option_given(invocation, "dry-run"))
        estimate(invocation, &request);
    else
        submit_and_show(invocation, &request, "/v1/jobs");
}

const struct command RUN = {
    .name = "run",
    .summary = "Choose the best items, and pay for it from a dataset's budget",
    .description =
        "Runs a job, waits for it, and shows the chosen items. The charge is made before any agent "
        "is read, and is not given back once the job has started. To see the cost first, add "
        "--dry-run. To see an answer again for free, use `hushpick job show`.",
    .examples = "hushpick run --dataset pickups --ground-set sites --scale 2000 --rank 20 --epsilon 1\n"
                "hushpick run --dataset pickups --ground-set sites --radius 500 --by district --limit 4 \\\n"
                "    --epsilon 0.5 --output chosen.geojson\n"
                "hushpick run --file job.json --dry-run",
    .groups = GROUPS(&INPUT_OPTIONS, &PRIVACY_OPTIONS, &OBJECTIVE_OPTIONS, &MATROID_OPTIONS, &ANSWER_OPTIONS,
                     &SUBMIT_OPTIONS, &ALGORITHM_OPTIONS),
    .run = run,
};
