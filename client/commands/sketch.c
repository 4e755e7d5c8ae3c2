#include "client/api.h"
#include "client/job_list.h"
#include "client/job_wait.h"

static const struct option_group LIST_OPTIONS = {"Options", OPTIONS(JOB_FILTER_OPTIONS)};

static void create(struct invocation *invocation)
{
    AUTO_JOB_REQUEST struct job_request request = job_request_of(invocation);
    /* So that a job's file serves too. An estimate would otherwise take the body for that job. */
    static const char *const KEPT = "dataset ground_set privacy periods label seed";
    const char *key;
    json_t *value;
    void *next;
    if (json_object_get(request.body, "objective"))
        json_object_foreach_safe (request.body, next, key, value)
            if (!is_among(key, KEPT))
                json_object_del(request.body, key);
    submit_and_show(invocation, &request, "/v1/sketches");
}

static void list(struct invocation *invocation)
{
    list_jobs(invocation, "sketches");
}

static void delete_sketch(struct invocation *invocation)
{
    json_auto_t *answer = api_delete(invocation, "/v1/sketches/%s", invocation->arguments[0]);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "Deleted the sketch %s. The jobs that ran on it keep their answers.",
                   invocation->arguments[0]);
}

const struct command SKETCH_CREATE = {
    .name = "sketch create",
    .summary = "Pay once for a noisy summary, on which jobs are free",
    .description =
        "Prints the id of a new sketch. Give it as --sketch to `hushpick explore` and `hushpick run`, as "
        "often as you like. A sketch serves points in up to three dimensions, baskets and ratings. For "
        "points, the ground set marks out the region, and later jobs may bring other sites in it. To "
        "choose its epsilon, use `hushpick rehearse --sketch`.",
    .examples = "sketch=$(hushpick sketch create --dataset pickups --ground-set sites --epsilon 0.5)",
    .groups = GROUPS(&INPUT_OPTIONS, &PRIVACY_OPTIONS, &SUBMIT_OPTIONS),
    .run = create,
};

const struct command SKETCH_LIST = {
    .name = "sketch list",
    .summary = "List the sketches, newest first",
    .examples = "hushpick sketch list --dataset pickups",
    .groups = GROUPS(&LIST_OPTIONS),
    .run = list,
};

const struct command SKETCH_DELETE = {
    .name = "sketch delete",
    .arguments = "SKETCH",
    .summary = "Delete a sketch",
    .description = "Nothing is refunded. For its author and the owner.",
    .examples = "hushpick sketch delete \"$sketch\"",
    .run = delete_sketch,
};
