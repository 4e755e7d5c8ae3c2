#include "client/job_view.h"
#include "client/job_wait.h"
#include "client/route.h"

#include <math.h>

#define FILTER_OPTIONS                                                                                       \
    {"dataset", "DATASET", OPTION_TEXT, "?dataset", .help = "Only those of this dataset."},                  \
    {                                                                                                        \
        "limit", "N", OPTION_NUMBER, .help = "Only this many."                                               \
    }

static const struct option_group SKETCH_LIST_OPTIONS = {"Options", OPTIONS(FILTER_OPTIONS)};

static const struct option_group LIST_OPTIONS = {
    "Options",
    OPTIONS(FILTER_OPTIONS,
            {"purpose", "PURPOSE", OPTION_TEXT, "?purpose", .help = "Only the jobs of this kind."}),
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

static const char *describe_fault(const json_t *job, const char *key)
{
    return member_is_set(job, key) ? "stand-in" : member_is_set(job, "overran") ? "overran" : "";
}

static const char *describe_question(const json_t *job, const char *key)
{
    const char *limits = describe_values(json_object_get(job, key), "limits");
    AUTO_TEXT struct text text = {0};
    text_add(&text, "%s%s%s", member_text(json_object_get(job, key), "goal"), *limits ? "; " : "", limits);
    if (!same(member_text(job, "algorithm"), "auto"))
        text_add(&text, "; by %s", member_text(job, "algorithm"));
    if (member_is_set(job, "sketch"))
        text_add(&text, "; on sketch %.6s", member_text(job, "sketch"));
    return text_keep(&text);
}

#define JOB_COLUMNS                                                                                          \
    {"DATASET", .key = "dataset"}, {"GROUND SET", .key = "ground_set"}, {"BY", .key = "by"},                 \
        {"CREATED", .key = "created_at"}, {"?PERIODS", .key = "periods"},                                    \
        {"CHARGED", "charged", describe_amount},                                                             \
    {                                                                                                        \
        "?FAULT", "stand_in", describe_fault                                                                 \
    }

static void show(struct invocation *invocation)
{
    check_answer_options(invocation);
    bool waits = option_given(invocation, "wait") || option_given(invocation, "timeout");
    json_auto_t *job = api_route(invocation, NULL, NULL);
    if (!same(member_text(job, "purpose"), "selection") && wants_items(invocation))
        fail_usage(invocation, "A %s chooses no items, so it takes no --format or --output. Use --json.",
                   member_text(job, "purpose"));
    if (waits)
        job = job_wait(invocation, job, option_number(invocation, "timeout", INFINITY));
    show_job(invocation, job, waits || wants_items(invocation));
}

static void clear(struct invocation *invocation)
{
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    const char *jobs = describe_count(answer, "jobs", "ended job");
    const char *bytes = describe_bytes(answer, "bytes");
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "Cleared the requests of %s, which frees %s. The answers and the ledger stay.",
                   jobs, bytes);
}

const struct command JOB_LIST = {
    .name = "job list",
    .summary = "List jobs, newest first",
    .examples = "hushpick job list --dataset pickups --limit 10",
    .groups = GROUPS(&LIST_OPTIONS),
    .run = run_list,
    .route = "GET /v1/jobs",
    .columns = COLUMNS({"ID", .key = "id"}, {"STATE", .key = "state"}, {"PURPOSE", .key = "purpose"},
                       JOB_COLUMNS, {"?ASKED", "words", describe_question}, {"?LABEL", .key = "label"}),
};

/* A sketch is the job that made it. */
const struct command SKETCH_LIST = {
    .name = "sketch list",
    .summary = "List the sketches, newest first",
    .examples = "hushpick sketch list --dataset pickups",
    .groups = GROUPS(&SKETCH_LIST_OPTIONS),
    .run = run_list,
    .route = "GET /v1/sketches",
    .columns = COLUMNS({"ID", .key = "id"}, JOB_COLUMNS, {"?LABEL", .key = "label"}),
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
    .route = "GET /v1/jobs/{id}",
};

const struct command JOB_CANCEL = {
    .name = "job cancel",
    .arguments = "JOB",
    .summary = "Cancel a job",
    .description =
        "A job that is still queued is refunded. One that has started is stopped, and stays charged.",
    .examples = "hushpick job cancel \"$job\"",
    .run = run_change,
    .route = "DELETE /v1/jobs/{id}",
    .done = "Job {id} is {state}.",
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
    .route = "DELETE /v1/requests",
};
