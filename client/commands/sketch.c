#include "client/job_wait.h"
#include "client/route.h"

static const struct option_group NETWORK_OPTIONS = {
    "For travel along a network",
    OPTIONS({"network", "NETWORK", OPTION_TEXT, .target = "/network"}),
};

const struct command SKETCH_CREATE = {
    .name = "sketch create",
    .summary = "Pay once for a noisy summary, on which jobs are free",
    .description =
        "Prints the id of a new sketch. Give it as --sketch to `hushpick explore` and `hushpick run`, as "
        "often as you like. A sketch serves points, baskets and ratings. For places, the ground set marks "
        "out the region, and later jobs may bring other sites in it. Long vectors are counted at the nearest "
        "item. For the others it is sure to serve only goals that count every vote in full. It refuses a job "
        "that it would answer badly. To choose its epsilon, use `hushpick rehearse --sketch`.",
    .examples = "sketch=$(hushpick sketch create --dataset pickups --ground-set sites --epsilon 0.5)",
    .groups = GROUPS(&INPUT_OPTIONS, &NETWORK_OPTIONS, &PRIVACY_OPTIONS, &SUBMIT_OPTIONS),
    .run = run_job,
    .route = "POST /v1/sketches",
};

const struct command SKETCH_DELETE = {
    .name = "sketch delete",
    .arguments = "SKETCH",
    .summary = "Delete a sketch",
    .description = "Nothing is refunded. For its author and the owner.",
    .examples = "hushpick sketch delete \"$sketch\"",
    .run = run_change,
    .route = "DELETE /v1/sketches/{id}",
    .done = "Deleted the sketch {1}. The jobs that ran on it keep their answers.",
};
