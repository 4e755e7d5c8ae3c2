#include "client/existing.h"
#include "client/job_wait.h"
#include "client/json.h"

static const struct option_group PARTS_OPTIONS = {
    "More for the same charge",
    OPTIONS({"existing", "WHICH", OPTION_TEXTS, "/baseline",
             .help = "Also give the change from these items: " EXISTING_FORMS
                     " By default, those that --job started from."},
            {"by", "WHAT", OPTION_TEXT, .target = "/by"}),
};

static void figure(struct invocation *invocation)
{
    AUTO_JOB_REQUEST struct job_request request = job_request_of(invocation);
    bool is_priced_job =
        member_is_set(request.in_file, "matroid") && member_is_set(request.in_file, "privacy");
    if (is_priced_job && !option_given(invocation, "epsilon"))
        fail_usage(invocation,
                   "The epsilon in %s is a job's. Say what the figure may spend, with --epsilon AMOUNT.",
                   file_title(option_text(invocation, "file")));
    submit_and_show(invocation, &request);
}

const struct command FIGURE = {
    .name = "figure",
    .arguments = "[ID...]",
    .summary = "Pay to learn how well a set of items serves people",
    .description =
        "Gives the people's mean value for a set, with noise and a 95% interval. With --radius that is "
        "the share of people served. The set is a job's answer, or a list of ids such as today's "
        "depots. The dataset's owner must have allowed it, with `hushpick dataset set DATASET --figures`.",
    .examples = "hushpick figure --job \"$job\" --radius 500 --epsilon 0.05\n"
                "hushpick figure --job \"$job\" --existing S001 --existing S017 --by item --epsilon 0.1\n"
                "hushpick figure --dataset pickups --ground-set sites --radius 500 --epsilon 0.05 \\\n"
                "    --label 'Depots today' S001 S017 S140",
    .groups = GROUPS(&SET_OPTIONS, &PARTS_OPTIONS, &INPUT_OPTIONS, &PRIVACY_OPTIONS, &OBJECTIVE_OPTIONS,
                     &SUBMIT_OPTIONS),
    .run = figure,
    .route = "POST /v1/figures",
};
