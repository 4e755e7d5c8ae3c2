#include "client/api.h"
#include "client/describe.h"
#include "client/job_list.h"
#include "client/job_view.h"
#include "client/job_wait.h"
#include "client/json.h"
#include "client/request.h"

#include <math.h>

static const struct option_group LIST_OPTIONS = {
    "Options",
    OPTIONS(JOB_FILTER_OPTIONS,
            {"purpose", "PURPOSE", OPTION_TEXT, "?purpose", .help = "Only the jobs of this kind.",
             .choices = "selection rehearsal sketch figure"}),
};

static const struct option_group CLEAR_OPTIONS = {
    "Options",
    OPTIONS({"by", "TOKEN_NAME", OPTION_TEXT, "?by", .help = "Only the jobs of this token."},
            {"dataset", "DATASET", OPTION_TEXT, "?dataset", .help = "Only the jobs on this dataset."}),
};

static const struct option_group WAIT_OPTIONS = {
    "Waiting",
    OPTIONS({"wait", .help = "Wait until the job has ended."},
            {"timeout", "SECONDS", OPTION_NUMBER, .help = "Wait, but no longer than this."}),
};

static void list(struct invocation *invocation)
{
    list_jobs(invocation, "jobs");
}

static void show(struct invocation *invocation)
{
    check_answer_options(invocation);
    bool waits = option_given(invocation, "wait") || option_given(invocation, "timeout");
    json_auto_t *job = api_get(invocation, "/v1/jobs/%s", invocation->arguments[0]);
    if (!same(member_text(job, "purpose"), "selection") && wants_items(invocation))
        fail_usage(invocation, "A %s chooses no items, so it takes no --format or --output. Use --json.",
                   member_text(job, "purpose"));
    if (waits)
        job = job_wait(invocation, job, option_number(invocation, "timeout", INFINITY));
    show_job(invocation, job, waits || wants_items(invocation));
}

static void cancel(struct invocation *invocation)
{
    json_auto_t *job = api_delete(invocation, "/v1/jobs/%s", invocation->arguments[0]);
    if (printed_as_json(invocation, job))
        return;
    print_line(stdout, "Job %s is %s.", member_text(job, "id"), member_text(job, "state"));
    hint(invocation, "Only a job that had not started is refunded. See: hushpick ledger %s",
         member_text(job, "dataset"));
}

static void clear(struct invocation *invocation)
{
    AUTO_TEXT struct text path = {0};
    text_add(&path, "/v1/requests");
    query_add_options(invocation, &path);
    json_auto_t *answer = api_delete(invocation, "%s", path.bytes);
    AUTO_FREE char *jobs = describe_count(answer, "jobs", "ended job");
    AUTO_FREE char *bytes = describe_bytes(answer, "bytes");
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "Cleared the requests of %s, which frees %s. The answers and the ledger stay.",
                   jobs, bytes);
}

const struct command JOB_LIST = {
    .name = "job list",
    .summary = "List jobs, newest first",
    .examples = "hushpick job list --dataset pickups --limit 10",
    .groups = GROUPS(&LIST_OPTIONS),
    .run = list,
};

const struct command JOB_SHOW = {
    .name = "job show",
    .arguments = "JOB",
    .summary = "Show a job's answer again, or how far it has got",
    .description = "An answer is stored, so reading it again costs nothing and gives the same items.",
    .examples = "hushpick job show \"$job\" --wait\n"
                "hushpick job show \"$job\" --format csv > chosen.csv",
    .groups = GROUPS(&WAIT_OPTIONS, &ANSWER_OPTIONS),
    .run = show,
};

const struct command JOB_CANCEL = {
    .name = "job cancel",
    .arguments = "JOB",
    .summary = "Cancel a job",
    .description =
        "A job that is still queued is refunded. One that has started is stopped, and stays charged. "
        "One that is held, to hide its running time, cannot be cancelled.",
    .examples = "hushpick job cancel \"$job\"",
    .run = cancel,
};

const struct command JOB_CLEAR = {
    .name = "job clear",
    .summary = "Free the space that ended jobs' requests take",
    .description =
        "The jobs, their answers and the ledger stay. Items that were sent inside a request are afterwards "
        "shown as bare ids. For the owner.",
    .examples = "hushpick job clear --by planning",
    .groups = GROUPS(&CLEAR_OPTIONS),
    .run = clear,
};
