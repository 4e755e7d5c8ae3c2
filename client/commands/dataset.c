#include "client/api.h"
#include "client/confirm.h"
#include "client/describe.h"
#include "client/json.h"
#include "client/request.h"

static const struct option_group SETTING_OPTIONS = {
    "Budget and settings",
    OPTIONS(
        {"budget", "EPSILON", OPTION_NUMBER, "/budget/epsilon",
         .help = "The epsilon that all jobs on the dataset may ever spend between them."},
        {"budget-delta", "DELTA", OPTION_NUMBER, "/budget/delta",
         .help = "The same for delta. It starts at 0."},
        {"min-epsilon", "AMOUNT", OPTION_NUMBER_OR_WORD, "/min_epsilon",
         .help = "The least that an analyst's job may spend. The default is 0.01.", .choices = "none"},
        {"release-seconds", "SECONDS", OPTION_NUMBER_OR_WORD, "/release_seconds",
         .help = "How long a job is held, which hides its running time. By default the daemon works out a "
                 "time for each analyst's job. 0 switches holding off.",
         .choices = "none"},
        {"expected-agents", "N", OPTION_NUMBER_OR_WORD, "/expected_agents",
         .help = "A public guess of the number of agents, which saves paying to count them. Never the "
                 "true count.",
         .choices = "none"},
        {"ground-set", "GROUNDSET", OPTION_TEXT, "/ground_set",
         .help =
             "The usual items. Every upload is checked against them, and jobs choose from them by default."},
        {"figures", NULL, OPTION_SWITCH, "/figures",
         .help = "Let noisy numbers out, such as the share of people served. By default only sets leave the "
                 "daemon."},
        {"keep-days", "DAYS", OPTION_NUMBER_OR_WORD, "/keep_days",
         .help = "Erase each upload this many days after it was stored.", .choices = "none"}),
};

static const struct option_group CLEARING_OPTIONS = {
    "Switching off",
    OPTIONS({"no-figures", NULL, OPTION_CLEAR, "/figures", .help = "Give only sets again."},
            {"no-ground-set", NULL, OPTION_CLEAR, "/ground_set", .help = "Have no usual ground set."}),
};

static const struct option_group DECLARATION_OPTIONS = {
    "What is fixed for good",
    OPTIONS(
        {"kind", "KIND", OPTION_TEXT, "/kind", .help = "What a row is. The default is points.",
         .choices = "points baskets ratings edges tables"},
        {"public", NULL, OPTION_SWITCH, "/public",
         .help = "In place of --budget: the data needs no privacy, and jobs on it are free."},
        {"budget-per", "SCOPE", OPTION_TEXT, "/budget_per",
         .help =
             "With period, each month, or whatever an upload names as its --period, has the whole budget to "
             "itself. A person is then protected in each period separately.",
         .choices = "dataset period"},
        {"neighbours", "KIND", OPTION_TEXT, "/neighbours",
         .help =
             "What is hidden: by default whether an agent is there at all, or else only what its data is.",
         .choices = "add-remove replace"},
        {"max-value", "N", OPTION_NUMBER, "/max_value",
         .help = "For ratings: the largest rating. The default is 1."},
        {"max-weight", "N", OPTION_NUMBER, "/max_weight",
         .help = "With --weight: the most that one person can count for. Larger weights are cut to it."},
        {"monotone", NULL, OPTION_SWITCH, "/monotone",
         .help = "For tables: no agent's value falls when an item is added."},
        {"file", "FILE", OPTION_TEXT, .help = "The declaration as JSON. Other options override its fields.",
         .letter = 'f'}),
};

static const struct option_group COLUMN_OPTIONS = {
    "Columns, where their usual names will not do",
    OPTIONS(
        {"agent", "COLUMN", OPTION_TEXT, "/columns/agent",
         .help = "Rows with the same value here are one person. Without it, what is protected is one row."},
        {"count", "COLUMN", OPTION_TEXT, "/columns/count",
         .help =
             "A row stands for this many people, such as a zone's population. Each is protected separately."},
        {"weight", "COLUMN", OPTION_TEXT, "/columns/weight",
         .help = "How much one person counts for, such as what they spend. It needs --max-weight."},
        {"lat", "COLUMN", OPTION_TEXT, "/columns/lat", .help = "For points: the latitude."},
        {"lon", "COLUMN", OPTION_TEXT, "/columns/lon", .help = "For points: the longitude."},
        {"point", "COLUMN", OPTION_TEXT, "/columns/point", .help = "For points: one column that holds both."},
        {"coordinates", "COLUMNS", OPTION_NAMES, "/columns/coordinates",
         .help = "For points that are vectors and not places: their columns, with commas between them."},
        {"item", "COLUMN", OPTION_TEXT, "/columns/item", .help = "For baskets and ratings: the item's id."},
        {"value", "COLUMN", OPTION_TEXT, "/columns/value", .help = "For ratings: the rating."},
        {"from", "COLUMN", OPTION_TEXT, "/columns/from", .help = "For edges: one end."},
        {"to", "COLUMN", OPTION_TEXT, "/columns/to", .help = "For edges: the other end."}),
};

static json_t *call_dataset(struct invocation *invocation, const char *method, const json_t *body,
                            long *status)
{
    AUTO_FREE char *path = string_of("/v1/datasets/%s", invocation->arguments[0]);
    return api_json(invocation, &(struct call){method, path, body, .repeatable = true}, status);
}

static void print_dataset(const struct invocation *invocation, const json_t *dataset)
{
    if (printed_as_json(invocation, dataset))
        return;
    struct table table = {.columns = 2};
    table_add_fact(&table, "Name", member_text(dataset, "name"));
    table_add_fact(&table, "Kind", member_text(dataset, "kind"));
    table_add_fact(&table, "Public", member_text(dataset, "public"));
    table_add_described(&table, "Budget", describe_amount(json_object_get(dataset, "budget")));
    size_t periods = json_object_size(json_object_get(dataset, "periods"));
    if (member_is_set(dataset, "periods")) {
        table_add_described(&table, "Periods",
                            string_of("%zu, each with that budget. See: hushpick budget %s", periods,
                                      member_text(dataset, "name")));
    } else {
        table_add_described(&table, "Spent", describe_amount(json_object_get(dataset, "spent")));
        table_add_described(&table, "Left", describe_amount(json_object_get(dataset, "remaining")));
    }
    static const char *const SETTINGS[][2] = {
        {"Ground set", "ground_set"},
        {"Figures", "figures"},
        {"Neighbours", "neighbours"},
        {"Min epsilon", "min_epsilon"},
        {"Release seconds", "release_seconds"},
        {"Expected agents", "expected_agents"},
        {"Keep days", "keep_days"},
        {"Max value", "max_value"},
        {"Max weight", "max_weight"},
        {"Monotone", "monotone"},
    };
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++)
        table_add_fact(&table, SETTINGS[i][0], member_text(dataset, SETTINGS[i][1]));
    table_add_described(&table, "Columns", describe_values(json_object_get(dataset, "columns")));
    table_print(&table);
}

static void create(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    const char *file = option_text(invocation, "file");
    AUTO_TEXT struct text written = {0};
    json_auto_t *body = file ? read_json_file(file, &written) : json_pack("{ss}", "kind", "points");
    body_add_options(invocation, body);
    if (!file && member_is_set(body, "budget") == member_is_set(body, "public"))
        fail_usage(
            invocation,
            "Give either --budget EPSILON, for private data, or --public, for data that needs no privacy.");

    long status;
    json_auto_t *dataset = call_dataset(invocation, "PUT", body, &status);
    if (printed_as_json(invocation, dataset))
        return;
    AUTO_FREE char *budget = describe_amount(json_object_get(dataset, "budget"));
    print_line(stdout, "%s %s, a %s dataset of %s%s%s%s.", status == 201 ? "Created" : "Kept the existing",
               name, *budget ? "private" : "public", member_text(dataset, "kind"),
               *budget ? " with a budget of " : "", budget,
               member_is_set(dataset, "periods") ? " for each period" : "");
    if (status == 201)
        hint(invocation, "Add its agents with: hushpick dataset upload %s FILE%s --review", name,
             member_is_set(dataset, "periods") ? " --period NAME" : "");
}

static void list(struct invocation *invocation)
{
    json_auto_t *answer = api_list(invocation, "/v1/datasets", "datasets");
    if (printed_as_json(invocation, answer))
        return;
    struct table table = TABLE_OF("NAME", "KIND", "PUBLIC", "LEFT");
    size_t i;
    const json_t *dataset;
    json_array_foreach (json_object_get(answer, "datasets"), i, dataset) {
        AUTO_FREE char *left = describe_amount(json_object_get(dataset, "remaining"));
        table_add_members(&table, dataset, "name", "kind", "public", NULL);
        table_add(&table, member_is_set(dataset, "periods") ? "by period" : left);
    }
    table_print(&table);
}

static void show(struct invocation *invocation)
{
    json_auto_t *dataset = call_dataset(invocation, "GET", NULL, NULL);
    print_dataset(invocation, dataset);
}

static void set(struct invocation *invocation)
{
    json_auto_t *body = json_object();
    body_add_options(invocation, body);
    if (json_object_size(body) == 0)
        fail_usage(invocation, "Say what to change, such as --budget EPSILON.");
    json_auto_t *dataset = call_dataset(invocation, "PATCH", body, NULL);
    print_dataset(invocation, dataset);
}

static void erase(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    confirm(invocation, name, "This erases the agents of %s for good.", name);
    json_auto_t *answer = api_delete(invocation, "/v1/datasets/%s", name);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "Erased the agents of %s. Its ledger stays.", name);
}

const struct command DATASET_CREATE = {
    .name = "dataset create",
    .arguments = "DATASET",
    .summary = "Declare a dataset of agents, and set its budget",
    .description = "A dataset holds the agents: the people whose data is protected. Declaring the same one "
                   "again changes nothing. If one person can have several rows, name the column that tells "
                   "who they are with --agent. For the owner.",
    .examples = "hushpick dataset create pickups --budget 5 --agent rider\n"
                "hushpick dataset create last-year --public\n"
                "hushpick dataset create tracts --budget 1 --count population\n"
                "hushpick dataset create rides --budget 1 --budget-per period --agent rider --keep-days 400\n"
                "hushpick dataset create reviews --kind ratings --max-value 5 --budget 2",
    .groups = GROUPS(&SETTING_OPTIONS, &DECLARATION_OPTIONS, &COLUMN_OPTIONS),
    .run = create,
};

const struct command DATASET_LIST = {
    .name = "dataset list",
    .summary = "List the datasets that your token may use",
    .examples = "hushpick dataset list",
    .run = list,
};

const struct command DATASET_SHOW = {
    .name = "dataset show",
    .arguments = "DATASET",
    .summary = "Show a dataset's declaration and budget",
    .description = "It does not say how many agents there are, since that is private too.",
    .examples = "hushpick dataset show pickups",
    .run = show,
};

const struct command DATASET_SET = {
    .name = "dataset set",
    .arguments = "DATASET",
    .summary = "Change a dataset's budget or settings",
    .description =
        "A budget is a new total, not an addition. It cannot go below what is spent, and the ledger "
        "records the change. The value none clears a setting. For the owner.",
    .examples = "hushpick dataset set pickups --budget 8\n"
                "hushpick dataset set pickups --figures --ground-set sites\n"
                "hushpick dataset set pickups --release-seconds none",
    .groups = GROUPS(&SETTING_OPTIONS, &CLEARING_OPTIONS),
    .run = set,
};

const struct command DATASET_DELETE = {
    .name = "dataset delete",
    .arguments = "DATASET",
    .summary = "Erase all of a dataset's agents",
    .description = "Cancels the dataset's unfinished jobs and erases its agents and sketches. The ledger "
                   "stays, and the name "
                   "gets no fresh budget. For the owner.",
    .examples = "hushpick dataset delete pickups --yes",
    .groups = GROUPS(&CONFIRM_OPTIONS),
    .run = erase,
};
