/* The commands that ask one question of the agents. */
#include "client/items.h"
#include "client/job_wait.h"

static const struct option_group REHEARSAL_OPTIONS = {
    "Rehearsal",
    .options = OPTIONS(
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

static const struct option_group PARTS_OPTIONS = {
    "More for the same charge",
    .options = OPTIONS({"existing", "WHICH", OPTION_TEXTS, "/baseline",
                        .help = "Also give the change from these items: " EXISTING_FORMS
                                " By default, those that --job started from."}),
};

static void run(struct invocation *invocation)
{
    json_auto_t *body = job_request(invocation);
    submit_and_show(invocation, body);
}

static void figure(struct invocation *invocation)
{
    json_auto_t *body = job_request(invocation);
    const json_t *file = invocation->in_file;
    if (member_is_set(file, "matroid") && member_is_set(file, "privacy") &&
        !option_given(invocation, "epsilon"))
        fail_usage(invocation,
                   "The epsilon in %s is a job's. Say what the figure may spend, with --epsilon AMOUNT.",
                   file_title(option_text(invocation, "file")));
    submit_and_show(invocation, body);
}

/* If the private dataset could be any of several, the one that needs the most epsilon decides. */
static void follow_private_dataset(struct invocation *invocation, json_t *body)
{
    const json_t *like = api_look_up(invocation, "datasets", json_object_get(body, "dataset"));
    json_auto_t *all = api_get(invocation, "/v1/datasets?limit=1000");
    EACH (dataset, page_entries(all)) {
        bool is_named = same(member_text(dataset, "name"), member_text(invocation->in_file, "dataset"));
        bool is_likelier = same(member_text(dataset, "kind"), member_text(like, "kind")) &&
                           !same(member_text(body, "neighbours"), "replace");
        if (member_is_set(dataset, "public") || !(is_named || is_likelier))
            continue;
        json_object_set(body, "neighbours", json_object_get(dataset, "neighbours"));
        if (is_named)
            return;
    }
}

static void rehearse(struct invocation *invocation)
{
    json_auto_t *body = job_request(invocation);
    /* So that one file serves both to rehearse a job and to run it. */
    json_t *delta = pointer_get(invocation->in_file, "/privacy/delta");
    if (delta && !member_is_set(body, "delta"))
        json_object_set(body, "delta", delta);
    if (member_is_set(body, "sketch"))
        json_object_set_new(body, "sketch", json_true());
    if (!member_is_set(body, "neighbours"))
        follow_private_dataset(invocation, body);
    submit_and_show(invocation, body);
}

static void evaluate(struct invocation *invocation)
{
    json_auto_t *body = job_request(invocation);
    json_auto_t *answer = ask_for_free(invocation, body, NULL);
    if (printed_as_json(invocation, answer))
        return;
    print_line(stdout, "%s", member_text(answer, "value"));
    show_parts(json_object_get(answer, "parts"), false);
    hint(invocation, "That is the sum over %s, so %s.", describe_count(answer, "agents", "agent"),
         describe_mean(answer, member_number(answer, "mean")));
}

static const struct option_group NETWORK_OPTIONS = {
    "For travel along a network",
    .options = OPTIONS({"network", "NETWORK", OPTION_TEXT, .target = "/network"}),
};

const struct command QUESTION_COMMANDS[] = {
    {
        .name = "run",
        .summary = "Choose the best items, and pay for it from a dataset's budget",
        .description =
            "Runs a job, waits for it, and shows the chosen items. The charge is made before any agent is "
            "read, and is not given back once the job has started. To see the cost first, add --dry-run. To "
            "see an answer again for free, use `hushpick job show`. With --sketch the job is free.",
        .examples =
            "hushpick run --dataset pickups --ground-set sites --scale 2000 --rank 20 --epsilon 1\n"
            "hushpick run --dataset pickups --ground-set sites --radius 500 --by district --limit 4 \\\n"
            "    --epsilon 0.5 --output chosen.geojson\n"
            "hushpick run --dataset pickups --ground-set sites --radius 500 --money 90000 --epsilon 0.1\n"
            "hushpick run --sketch \"$sketch\" --scale 2000 --rank 10 --label 'Plan B'\n"
            "hushpick run --file job.json --dry-run",
        .groups = GROUPS(&INPUT_OPTIONS, &PRIVACY_OPTIONS, &SKETCH_OPTIONS, &OBJECTIVE_OPTIONS, &WHOM_OPTIONS,
                         &MATROID_OPTIONS, &MONEY_OPTIONS, &FAIRNESS_OPTIONS, &ANSWER_OPTIONS,
                         &ITEM_TABLE_OPTIONS, &SUBMIT_OPTIONS, &ALGORITHM_OPTIONS),
        .run = run,
        .route = "POST /v1/jobs",
    },
    {
        .name = "figure",
        .arguments = "[ID...]",
        .summary = "Pay to learn how well a set of items serves people",
        .description =
            "Gives the people's mean value for a set, with noise and a 95% interval. With --radius that is "
            "the share of people served. The set is a job's answer, or a list of ids such as today's depots. "
            "The dataset's owner must have allowed it, with `hushpick dataset set DATASET --figures`.",
        .examples = "hushpick figure --job \"$job\" --radius 500 --epsilon 0.05\n"
                    "hushpick figure --job \"$job\" --existing S001 --existing S017 --by item --epsilon 0.1\n"
                    "hushpick figure --dataset pickups --ground-set sites --radius 500 --epsilon 0.05 \\\n"
                    "    --label 'Depots today' S001 S017 S140",
        .groups = GROUPS(&SET_OPTIONS, &PARTS_OPTIONS, &INPUT_OPTIONS, &PRIVACY_OPTIONS, &OBJECTIVE_OPTIONS,
                         &WHOM_OPTIONS, &SUBMIT_OPTIONS),
        .run = figure,
        .route = "POST /v1/figures",
    },
    {
        .name = "rehearse",
        .summary = "Find out what epsilon a job needs, for free, on public data",
        .description = "Runs a job many times at several epsilons, and reports the quality of its answers: "
                       "from 0% for a random choice to 100% for the greedy without noise. It needs a public "
                       "dataset that is like the private one, such as last year's open data. It takes the "
                       "same options and files as `hushpick run`, and ignores a file's epsilon.",
        .examples =
            "hushpick rehearse --dataset last-year --ground-set sites --scale 2000 --rank 20\n"
            "hushpick rehearse --dataset last-year --ground-set sites --scale 2000 --rank 20 --sketch\n"
            "hushpick rehearse --file job.json --dataset last-year --agents 5000 --epsilons 0.1,0.5,1",
        .groups =
            GROUPS(&INPUT_OPTIONS, &REHEARSAL_OPTIONS, &OBJECTIVE_OPTIONS, &WHOM_OPTIONS, &MATROID_OPTIONS,
                   &MONEY_OPTIONS, &FAIRNESS_OPTIONS, &SUBMIT_OPTIONS, &ALGORITHM_OPTIONS),
        .run = rehearse,
        .route = "POST /v1/rehearsals",
    },
    {
        .name = "evaluate",
        .arguments = "[ID...]",
        .summary = "Compute the value of a set of items on public data",
        .description = "Prints the sum, over the agents of a public dataset, of what the set is worth to "
                       "each, from 0 to 1. It also tells the number of agents and their mean, on standard "
                       "error. For private data, use `hushpick figure`.",
        .examples = "hushpick evaluate --dataset last-year --ground-set sites --scale 2000 S001 S017 S140",
        .groups = GROUPS(&INPUT_OPTIONS, &SET_OPTIONS, &OBJECTIVE_OPTIONS, &WHOM_OPTIONS),
        .run = evaluate,
        .route = "POST /v1/evaluations",
    },
    {
        .name = "sketch create",
        .summary = "Pay once for a noisy summary, on which jobs are free",
        .description = "Prints the id of a new sketch. Give it as --sketch to `hushpick explore` and "
                       "`hushpick run`, as often as you like. A sketch serves points, baskets and ratings. "
                       "For places, the ground set marks out the region, and later jobs may bring other "
                       "sites in it. Long vectors are counted at the nearest item. For the others it is sure "
                       "to serve only goals that count every vote in full. It refuses a job that it would "
                       "answer badly. To choose its epsilon, use `hushpick rehearse --sketch`.",
        .examples = "sketch=$(hushpick sketch create --dataset pickups --ground-set sites --epsilon 0.5)",
        .groups = GROUPS(&INPUT_OPTIONS, &NETWORK_OPTIONS, &PRIVACY_OPTIONS, &SUBMIT_OPTIONS),
        .run = run,
        .route = "POST /v1/sketches",
    },
    {
        .name = "sketch list",
        .summary = "List the sketches, newest first",
        .examples = "hushpick sketch list --dataset pickups",
        .groups = GROUPS(&LIST_OPTIONS),
        .route = "GET /v1/sketches",
        .lists = "SKETCH",
        .columns = "id dataset ground_set by created_at:created ?periods charged ?stand_in ?overran ?label",
    },
    {
        .name = "sketch delete",
        .arguments = "SKETCH",
        .summary = "Delete a sketch",
        .description = "Nothing is refunded. For its author and the owner.",
        .examples = "hushpick sketch delete \"$sketch\"",
        .route = "DELETE /v1/sketches/{id}",
        .done = "Deleted the sketch {1}. The jobs that ran on it keep their answers.",
    },
    {0},
};
