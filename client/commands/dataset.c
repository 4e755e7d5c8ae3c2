#include "client/route.h"

#include <string.h>

enum {
    MOST_IDS_SHOWN = 10
};

static const struct option_group SETTING_OPTIONS = {
    "Budget and settings",
    .options = OPTIONS({"budget", "EPSILON", OPTION_NUMBER, .target = "/budget/epsilon"},
                       {"budget-delta", "DELTA", OPTION_NUMBER, .target = "/budget/delta"},
                       {"min-epsilon", "AMOUNT", OPTION_NUMBER, "/min_epsilon", .choices = "none"},
                       {"release-seconds", "SECONDS", OPTION_NUMBER, "/release_seconds", .choices = "none"},
                       {"expected-agents", "N", OPTION_NUMBER, "/expected_agents", .choices = "none"},
                       {"ground-set", "GROUNDSET", OPTION_TEXT, .target = "/ground_set"},
                       {"noun", "PLURAL", OPTION_TEXT, .target = "/noun"},
                       {"figures", NULL, OPTION_SWITCH, .target = "/figures"},
                       {"keep-days", "DAYS", OPTION_NUMBER, "/keep_days", .choices = "none"}),
};

static const struct option_group CLEARING_OPTIONS = {
    "Switching off",
    .options =
        OPTIONS({"no-figures", NULL, OPTION_CLEAR, "/figures", .help = "Give only sets again."},
                {"no-ground-set", NULL, OPTION_CLEAR, "/ground_set", .help = "Have no usual ground set."}),
};

static const struct option_group DECLARATION_OPTIONS = {
    "What is fixed for good",
    .options =
        OPTIONS({"kind", "KIND", OPTION_TEXT, "/kind", .help = "What a row is. The default is points."},
                {"file", "FILE", OPTION_TEXT,
                 .help = "The declaration as JSON. Other options override its fields.", .letter = 'f'},
                {"group", "GROUP=COLUMN:VALUES", OPTION_NAMES_BY_KEY, "/group",
                 .help = "Sort the rows by these public values of a column, such as "
                         "plan=PaymentPlan:Subscriber,Casual. Repeat it for other groups."},
                {"groups", "JSON", OPTION_JSON, "/groups",
                 .help = "Any groups in the API's form, or @FILE. Those by hours or weekdays need this."}),
    .rest = "",
};

static const struct option_group COLUMN_OPTIONS = {
    "Columns, where their usual names will not do",
    .options = OPTIONS(
        {"places", "COLUMNS", OPTION_NAMES, "/columns/places",
         .help =
             "For rows with several places: each one's latitude and longitude, with commas between them."}),
    .rest = "/columns",
};

static const struct option_group SPENDING_OPTIONS = {
    "What was spent since the backup",
    .options = OPTIONS(
        {"epsilon", "AMOUNT", OPTION_NUMBER, "/epsilon", .help = "The sum of the charges. It may be 0."},
        {"delta", "DELTA", OPTION_NUMBER, "/delta", .help = "The same for delta."}),
    .rest = "",
};

/* `hushpick budget` has the balance of each period. */
static void shorten(json_t *dataset)
{
    if (json_object_del(dataset, "periods") == 0) {
        member_set(dataset, "spent", "by period");
        member_set(dataset, "remaining", "by period");
    }
    json_object_del(dataset, "available");
}

/* --places is one list, and the daemon wants pairs. */
static void pair_places(json_t *body)
{
    json_t *places = json_object_get(json_object_get(body, "columns"), "places");
    for (size_t at = 0; json_is_string(json_array_get(places, at)); at++) {
        json_array_set_new(places, at,
                           json_pack("[OO*]", json_array_get(places, at), json_array_get(places, at + 1)));
        json_array_remove(places, at + 1);
    }
}

/* The first of the values that --group gives has the column in front of it. */
static void spell_out_groups(const struct invocation *invocation, json_t *body)
{
    if (!option_given(invocation, "group"))
        return;
    const char *name;
    json_t *values;
    json_object_foreach (json_object_get(body, "group"), name, values) {
        const char *first = describe_first(json_array_get(values, 0), 0), *colon = strchr(first, ':');
        if (!colon || strchr(name, '/'))
            fail_usage(
                invocation,
                "--group needs a name, a column and its values, such as plan=PaymentPlan:Subscriber,Casual.");
        json_array_set_new(values, 0, json_string(colon + 1));
        pointer_set(body, string_of("/groups/%s", name),
                    json_pack("{ss% sO}", "column", first, (size_t)(colon - first), "values", values));
    }
    json_object_del(body, "group");
}

static void create(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    json_auto_t *body = request_body(invocation);
    if (!option_given(invocation, "file kind"))
        member_set(body, "kind", "points");
    pair_places(body);
    spell_out_groups(invocation, body);
    if (!invocation->in_file && member_is_set(body, "budget") == member_is_set(body, "public"))
        fail_usage(
            invocation,
            "Give either --budget EPSILON, for private data, or --public, for data that needs no privacy.");

    long status;
    json_auto_t *dataset = api_route(invocation, body, &status);
    if (printed_as_json(invocation, dataset))
        return;
    const char *budget = describe(dataset, "budget");
    print_line(stdout, "%s %s, a %s dataset of %s%s%s%s.", status == 201 ? "Created" : "Kept the existing",
               name, *budget ? "private" : "public", member_text(dataset, "kind"),
               *budget ? " with a budget of " : "", budget,
               member_is_set(dataset, "periods") ? " for each period" : "");
    if (status == 201)
        hint(invocation, "Add its agents with: hushpick dataset upload %s FILE%s --review", name,
             member_is_set(dataset, "periods") ? " --period NAME" : "");
}

static void erase(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    json_auto_t *body = json_pack("{so}", "agents", read_ids(invocation->arguments[1]));
    size_t count = member_size(body, "agents");
    confirm(invocation, name,
            string_of("This erases %zu %s from %s for good.", count, count == 1 ? "person" : "people", name));
    json_auto_t *answer = api_route(invocation, body, NULL);
    print_answer(invocation, answer);
    if (member_size(answer, "not_found") > 0)
        warn("No rows were found for %s. An id must be written as in the agent column, alone on its line.",
             describe_first(json_object_get(answer, "not_found"), MOST_IDS_SHOWN));
    if (member_number(answer, "rows_without_ids") > 0)
        warn("%s came without an agent column, and could not be searched.",
             describe_count(answer, "rows_without_ids", "row"));
}

const struct command DATASET_COMMANDS[] = {
    {
        .name = "dataset create",
        .arguments = "DATASET",
        .summary = "Declare a dataset of agents, and set its budget",
        .description = "A dataset holds the agents: the people whose data is protected. Declaring the same "
                       "one again changes nothing. If one person can have several rows, name the column that "
                       "tells who they are with --agent. For the owner.",
        .examples =
            "hushpick dataset create pickups --budget 5 --agent rider\n"
            "hushpick dataset create last-year --public\n"
            "hushpick dataset create tracts --budget 1 --count population\n"
            "hushpick dataset create rides --budget 1 --budget-per period --agent rider --keep-days 400\n"
            "hushpick dataset create reviews --kind ratings --max-value 5 --budget 2",
        .groups = GROUPS(&SETTING_OPTIONS, &DECLARATION_OPTIONS, &COLUMN_OPTIONS),
        .run = create,
        .route = "PUT /v1/datasets/{name}",
    },
    {
        .name = "dataset list",
        .summary = "List the datasets that your token may use",
        .examples = "hushpick dataset list",
        .route = "GET /v1/datasets",
        .lists = "DATASET",
        .columns = "name kind public remaining:left",
        .annotate = shorten,
    },
    {
        .name = "dataset show",
        .arguments = "DATASET",
        .summary = "Show a dataset's declaration and budget",
        .description = "It does not say how many agents there are, since that is private too.",
        .examples = "hushpick dataset show pickups",
        .route = "GET /v1/datasets/{name}",
        .annotate = shorten,
    },
    {
        .name = "dataset set",
        .arguments = "DATASET",
        .summary = "Change a dataset's budget or settings",
        .description = "A budget is a new total, not an addition. It cannot go below what is spent, and the "
                       "ledger records the change. The value none clears a setting. For the owner.",
        .examples = "hushpick dataset set pickups --budget 8\n"
                    "hushpick dataset set pickups --figures --ground-set sites\n"
                    "hushpick dataset set pickups --release-seconds none",
        .groups = GROUPS(&SETTING_OPTIONS, &CLEARING_OPTIONS),
        .route = "PATCH /v1/datasets/{name}",
        .annotate = shorten,
    },
    {
        .name = "dataset reconcile",
        .arguments = "DATASET",
        .summary = "After restoring a backup, say what was spent since",
        .description = "A restored dataset pays for nothing until this is run without --period. If you "
                       "cannot know what was spent, give the whole budget. For the owner.",
        .examples = "hushpick dataset reconcile pickups --epsilon 1.5",
        .groups = GROUPS(&SPENDING_OPTIONS),
        .route = "POST /v1/datasets/{name}/ledger",
        .annotate = shorten,
    },
    {
        .name = "dataset erase",
        .arguments = "DATASET FILE",
        .summary = "Erase some people from every upload",
        .description =
            "FILE, or - for standard input, holds their ids as in the agent column, one on each line. The "
            "ids never go on the command line, where other users and the shell's history would see them. "
            "Nothing is refunded, and answers and sketches that were paid for stay. For the owner.",
        .examples = "hushpick dataset erase pickups leavers.txt --yes",
        .groups = GROUPS(&CONFIRM_OPTIONS),
        .run = erase,
        .route = "POST /v1/datasets/{name}/erasures",
        .done = "Erased {rows:row} from {1}.",
    },
    {
        .name = "dataset delete",
        .arguments = "DATASET",
        .summary = "Erase all of a dataset's agents",
        .description =
            "Cancels the dataset's unfinished jobs, erases its agents and sketches, and takes it out of "
            "every token. The ledger stays, and the name gets no fresh budget. For the owner.",
        .examples = "hushpick dataset delete pickups --yes",
        .groups = GROUPS(&CONFIRM_OPTIONS),
        .route = "DELETE /v1/datasets/{name}",
        .asks = "This erases the agents of {1} for good.",
        .done = "Erased the agents of {1}. Its ledger stays.",
    },
    {0},
};
