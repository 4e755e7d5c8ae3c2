#include "client/api.h"
#include "client/describe.h"
#include "client/job_view.h"
#include "client/job_wait.h"
#include "client/json.h"
#include "client/request.h"

#include <math.h>

static const struct option_group LIST_OPTIONS = {
    "Options",
    OPTIONS({"dataset", "DATASET", OPTION_TEXT, "?dataset", .help = "Only the jobs on this dataset."},
            {"limit", "N", OPTION_NUMBER, .help = "Only this many."}),
};

static const struct option_group WAIT_OPTIONS = {
    "Waiting",
    OPTIONS({"wait", .help = "Wait until the job has ended."},
            {"timeout", "SECONDS", OPTION_NUMBER, .help = "Wait, but no longer than this."}),
};

static void list(struct invocation *invocation)
{
    AUTO_TEXT struct text path = {0};
    text_add(&path, "/v1/jobs");
    query_add_options(invocation, &path);
    json_auto_t *answer = api_list(invocation, path.bytes, "jobs");
    if (printed_as_json(invocation, answer))
        return;

    struct table table =
        TABLE_OF("ID", "STATE", "PURPOSE", "DATASET", "GROUND SET", "BY", "CREATED", "CHARGED");
    size_t i;
    const json_t *job;
    json_array_foreach (json_object_get(answer, "jobs"), i, job) {
        AUTO_FREE char *charged = describe_amount(json_object_get(job, "charged"));
        table_add_members(&table, job, "id", "state", "purpose", "dataset", "ground_set", "by", "created_at",
                          NULL);
        table_add(&table, charged);
    }
    table_print(&table);
}

static void show(struct invocation *invocation)
{
    check_answer_options(invocation);
    bool waits = option_given(invocation, "wait") || option_given(invocation, "timeout");
    json_auto_t *job = api_get(invocation, "/v1/jobs/%s", invocation->arguments[0]);
    if (job_is_rehearsal(job) && wants_items(invocation))
        fail_usage(invocation,
                   "A rehearsal chooses no items, so it takes no --format or --output. Use --json.");
    if (waits)
        job = job_wait(invocation, job, option_number(invocation, "timeout", INFINITY));
    show_job(invocation, job, waits || wants_items(invocation));
}

static void cancel(struct invocation *invocation)
{
    AUTO_FREE char *path = string_of("/v1/jobs/%s", invocation->arguments[0]);
    json_auto_t *job = api_json(invocation, &(struct call){.method = "DELETE", .path = path}, NULL);
    if (printed_as_json(invocation, job))
        return;
    print_line(stdout, "Job %s is %s.", member_text(job, "id"), member_text(job, "state"));
    hint(invocation, "Only a job that had not started is refunded. See: hushpick ledger %s",
         member_text(job, "dataset"));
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
        "One that is held by its dataset's --release-seconds cannot be cancelled.",
    .examples = "hushpick job cancel \"$job\"",
    .run = cancel,
};
