#include "client/items.h"
#include "client/job_wait.h"

#include <math.h>

const struct option_group LIST_OPTIONS = {
    "Options", .options = OPTIONS({"limit", "N", OPTION_NUMBER, .help = "Only this many."}), .rest = "?"};

static const struct option_group CLEAR_OPTIONS = {
    "Options", .options = OPTIONS({"by", "TOKEN_NAME", OPTION_TEXT, .target = "?by"}), .rest = "?"};

static const struct option_group WAIT_OPTIONS = {
    "Waiting",
    .options = OPTIONS({"wait", .help = "Wait until the job has ended."},
                       {"timeout", "SECONDS", OPTION_NUMBER, .help = "Wait, but no longer than this."}),
};

static void add_question(json_t *job)
{
    const json_t *words = json_object_get(job, "words");
    const char *asked = joined(member_text(words, "goal"), "; ", describe(words, "limits"));
    if (!same(member_text(job, "algorithm"), "auto"))
        asked = joined(asked, "; ", string_of("by %s", member_text(job, "algorithm")));
    if (member_is_set(job, "sketch"))
        asked = joined(asked, "; ", string_of("on sketch %.6s", member_text(job, "sketch")));
    member_set(job, "asked", asked);
    member_set(job, "found", describe_mean(job, member_number(json_object_get(job, "figure"), "mean")));
}

static void show(struct invocation *invocation)
{
    check_answer_options(invocation);
    bool waits = option_given(invocation, "wait timeout");
    json_auto_t *job = api_route(invocation, NULL, NULL);
    if (!same(member_text(job, "purpose"), "selection") && option_given(invocation, "format output"))
        fail_usage(invocation, "A %s chooses no items, so it takes no --format or --output. Use --json.",
                   member_text(job, "purpose"));
    if (waits)
        job = job_wait(invocation, job, option_number(invocation, "timeout", INFINITY));
    show_job(invocation, job, waits || option_given(invocation, "format output"));
}

const struct command JOB_COMMANDS[] = {
    {
        .name = "job list",
        .summary = "List jobs, newest first",
        .examples = "hushpick job list --dataset pickups --limit 10",
        .groups = GROUPS(&LIST_OPTIONS),
        .route = "GET /v1/jobs",
        .lists = "JOB",
        .columns = "id state purpose dataset ground_set by created_at:created ?periods charged ?stand_in "
                   "?overran ?asked ?label",
        .annotate = add_question,
    },
    {
        .name = "job show",
        .arguments = "JOB",
        .summary = "Show a job's answer again, or how far it has got",
        .description = "An answer is stored, so reading it again costs nothing and gives the same items.",
        .examples = "hushpick job show \"$job\" --wait\n"
                    "hushpick job show \"$job\" --format csv > chosen.csv",
        .groups = GROUPS(&WAIT_OPTIONS, &ANSWER_OPTIONS, &ITEM_TABLE_OPTIONS),
        .run = show,
        .route = "GET /v1/jobs/{id}",
    },
    {
        .name = "job request",
        .arguments = "JOB",
        .summary = "Print a job's request, which --file takes",
        .examples = "hushpick job request \"$job\" > request.json",
        .run = run_download,
        .route = "GET /v1/jobs/{id}/request",
    },
    {
        .name = "job figures",
        .arguments = "JOB",
        .summary = "List the figures that were bought for a job's items",
        .description = "`hushpick job show` has each one's interval.",
        .examples = "hushpick job figures \"$job\"",
        .route = "GET /v1/jobs/{id}/figures",
        .columns = "id by created_at:created charged ?stand_in ?label found:about",
        .annotate = add_question,
    },
    {
        .name = "job cancel",
        .arguments = "JOB",
        .summary = "Cancel a job",
        .description =
            "A job that is still queued is refunded. One that has started is stopped, and stays charged.",
        .examples = "hushpick job cancel \"$job\"",
        .route = "DELETE /v1/jobs/{id}",
        .done = "Job {id} is {state}.",
    },
    {
        .name = "job clear",
        .summary = "Free the space that ended jobs' requests take",
        .description = "The jobs, their answers and the ledger stay. Items that were sent inside a request "
                       "are afterwards shown as bare ids. For the owner.",
        .examples = "hushpick job clear --by planning",
        .groups = GROUPS(&CLEAR_OPTIONS),
        .route = "DELETE /v1/requests",
        .done =
            "Cleared the requests of {jobs:ended job}, which frees {bytes}. The answers and the ledger stay.",
    },
    {0},
};
