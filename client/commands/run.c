#include "client/items.h"
#include "client/job_wait.h"

static const struct option_group PHASE_OPTIONS = {
    "In stages", OPTIONS({"phases", "SIZES", OPTION_NUMBERS, .target = "/phases"})};

const struct command RUN = {
    .name = "run",
    .summary = "Choose the best items, and pay for it from a dataset's budget",
    .description =
        "Runs a job, waits for it, and shows the chosen items. The charge is made before any agent "
        "is read, and is not given back once the job has started. To see the cost first, add "
        "--dry-run. To see an answer again for free, use `hushpick job show`. With --sketch the job is free.",
    .examples = "hushpick run --dataset pickups --ground-set sites --scale 2000 --rank 20 --epsilon 1\n"
                "hushpick run --dataset pickups --ground-set sites --radius 500 --by district --limit 4 \\\n"
                "    --epsilon 0.5 --output chosen.geojson\n"
                "hushpick run --dataset pickups --ground-set sites --radius 500 --money 90000 --epsilon 0.1\n"
                "hushpick run --sketch \"$sketch\" --scale 2000 --rank 10 --label 'Plan B'\n"
                "hushpick run --file job.json --dry-run",
    .groups = GROUPS(&INPUT_OPTIONS, &PRIVACY_OPTIONS, &SKETCH_OPTIONS, &OBJECTIVE_OPTIONS, &MATROID_OPTIONS,
                     &MONEY_OPTIONS, &PHASE_OPTIONS, &ANSWER_OPTIONS, &SUBMIT_OPTIONS, &ALGORITHM_OPTIONS),
    .run = run_job,
    .route = "POST /v1/jobs",
};
