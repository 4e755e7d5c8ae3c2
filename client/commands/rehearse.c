#include "client/api.h"
#include "client/job_wait.h"
#include "client/json.h"

static const struct option_group REHEARSAL_OPTIONS = {
    "Rehearsal",
    OPTIONS(
        {"epsilons", "AMOUNTS", OPTION_NUMBERS, .target = "/epsilons"},
        {"delta", "AMOUNT", OPTION_NUMBER, .target = "/delta"},
        {"runs", "N", OPTION_NUMBER, .target = "/runs"}, {"agents", "N", OPTION_NUMBER, .target = "/agents"},
        {"neighbours", "KIND", OPTION_TEXT, "/neighbours",
         .help =
             "Those of the private dataset, as replace needs more epsilon. The default follows the dataset "
             "that --file names, or else your private ones of the same kind."},
        {"target", "QUALITY", OPTION_NUMBER, .target = "/target"},
        {"sketch", NULL, OPTION_SWITCH, .target = "/sketch"}),
};

/* If the private dataset could be any of several, the one that needs the most epsilon decides. */
static void follow_private_dataset(struct invocation *invocation, const struct job_request *request)
{
    const json_t *like = api_look_up(invocation, "datasets", json_object_get(request->body, "dataset"));
    const json_t *named = api_look_up(invocation, "datasets", json_object_get(request->in_file, "dataset"));
    json_auto_t *all = api_get(invocation, "/v1/datasets?limit=1000");
    size_t i;
    const json_t *dataset;
    json_array_foreach (json_object_get(all, "datasets"), i, dataset) {
        bool is_meant = named && !member_is_set(named, "public")
                            ? same(member_text(dataset, "name"), member_text(named, "name"))
                            : same(member_text(dataset, "kind"), member_text(like, "kind"));
        if (is_meant && !member_is_set(dataset, "public") &&
            !same(member_text(request->body, "neighbours"), "replace"))
            json_object_set(request->body, "neighbours", json_object_get(dataset, "neighbours"));
    }
}

static void rehearse(struct invocation *invocation)
{
    AUTO_JOB_REQUEST struct job_request request = job_request_of(invocation);
    /* So that one file serves both to rehearse a job and to run it. */
    json_t *delta = pointer_get(request.in_file, "/privacy/delta");
    if (delta && !member_is_set(request.body, "delta"))
        json_object_set(request.body, "delta", delta);
    if (member_is_set(request.body, "sketch"))
        json_object_set_new(request.body, "sketch", json_true());
    if (!member_is_set(request.body, "neighbours"))
        follow_private_dataset(invocation, &request);
    submit_and_show(invocation, &request);
}

const struct command REHEARSE = {
    .name = "rehearse",
    .summary = "Find out what epsilon a job needs, for free, on public data",
    .description = "Runs a job many times at several epsilons, and reports the quality of its answers: from "
                   "0% for a random choice to 100% for the greedy without noise. It needs a public dataset "
                   "that is like the private one, such as last year's open data. It takes the same options "
                   "and files as `hushpick run`, and ignores a file's epsilon.",
    .examples = "hushpick rehearse --dataset last-year --ground-set sites --scale 2000 --rank 20\n"
                "hushpick rehearse --dataset last-year --ground-set sites --scale 2000 --rank 20 --sketch\n"
                "hushpick rehearse --file job.json --dataset last-year --agents 5000 --epsilons 0.1,0.5,1",
    .groups = GROUPS(&INPUT_OPTIONS, &REHEARSAL_OPTIONS, &OBJECTIVE_OPTIONS, &MATROID_OPTIONS, &MONEY_OPTIONS,
                     &SUBMIT_OPTIONS, &ALGORITHM_OPTIONS),
    .run = rehearse,
    .route = "POST /v1/rehearsals",
};
