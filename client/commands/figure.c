#include "client/job_wait.h"

const struct command FIGURE = {
    .name = "figure",
    .arguments = "[ID...]",
    .summary = "Pay to learn how well a set of items serves people",
    .description =
        "Gives the people's mean value for a set, with noise and a 95% interval. With --radius that is "
        "the share of people served. The set is a job's answer, or a list of ids such as today's "
        "depots. The dataset's owner must have allowed it, with `hushpick dataset set DATASET --figures`.",
    .examples = "hushpick figure --job \"$job\" --radius 500 --epsilon 0.05\n"
                "hushpick figure --dataset pickups --ground-set sites --radius 500 --epsilon 0.05 \\\n"
                "    --label 'Depots today' S001 S017 S140",
    .groups = GROUPS(&SET_OPTIONS, &INPUT_OPTIONS, &PRIVACY_OPTIONS, &OBJECTIVE_OPTIONS, &SUBMIT_OPTIONS),
    .run = run_job,
    .route = "POST /v1/figures",
};
