#include "client/confirm.h"
#include "client/request.h"
#include "client/route.h"

static const struct option_group SETTING_OPTIONS = {
    "Budget and settings",
    OPTIONS({"budget", "EPSILON", OPTION_NUMBER, .target = "/budget/epsilon"},
            {"budget-delta", "DELTA", OPTION_NUMBER, .target = "/budget/delta"},
            {"min-epsilon", "AMOUNT", OPTION_NUMBER_OR_WORD, "/min_epsilon", .choices = "none"},
            {"release-seconds", "SECONDS", OPTION_NUMBER_OR_WORD, "/release_seconds", .choices = "none"},
            {"expected-agents", "N", OPTION_NUMBER_OR_WORD, "/expected_agents", .choices = "none"},
            {"ground-set", "GROUNDSET", OPTION_TEXT, .target = "/ground_set"},
            {"noun", "PLURAL", OPTION_TEXT, .target = "/noun"},
            {"figures", NULL, OPTION_SWITCH, .target = "/figures"},
            {"keep-days", "DAYS", OPTION_NUMBER_OR_WORD, "/keep_days", .choices = "none"}),
};

static const struct option_group CLEARING_OPTIONS = {
    "Switching off",
    OPTIONS({"no-figures", NULL, OPTION_CLEAR, "/figures", .help = "Give only sets again."},
            {"no-ground-set", NULL, OPTION_CLEAR, "/ground_set", .help = "Have no usual ground set."}),
};

static const struct option_group DECLARATION_OPTIONS = {
    "What is fixed for good",
    OPTIONS({"kind", "KIND", OPTION_TEXT, "/kind", .help = "What a row is. The default is points."},
            {"public", NULL, OPTION_SWITCH, .target = "/public"},
            {"unit", "UNIT", OPTION_TEXT, .target = "/unit"},
            {"budget-per", "SCOPE", OPTION_TEXT, .target = "/budget_per"},
            {"neighbours", "KIND", OPTION_TEXT, .target = "/neighbours"},
            {"dimensions", "N", OPTION_NUMBER, .target = "/dimensions"},
            {"max-value", "N", OPTION_NUMBER, .target = "/max_value"},
            {"max-weight", "N", OPTION_NUMBER, .target = "/max_weight"},
            {"groups", "JSON", OPTION_JSON, .target = "/groups"},
            {"monotone", NULL, OPTION_SWITCH, .target = "/monotone"},
            {"file", "FILE", OPTION_TEXT,
             .help = "The declaration as JSON. Other options override its fields.", .letter = 'f'}),
};

static const struct option_group COLUMN_OPTIONS = {
    "Columns, where their usual names will not do",
    OPTIONS(
        {"agent", "COLUMN", OPTION_TEXT, .target = "/columns/agent"},
        {"count", "COLUMN", OPTION_TEXT, .target = "/columns/count"},
        {"weight", "COLUMN", OPTION_TEXT, .target = "/columns/weight"},
        {"lat", "COLUMN", OPTION_TEXT, .target = "/columns/lat"},
        {"lon", "COLUMN", OPTION_TEXT, .target = "/columns/lon"},
        {"point", "COLUMN", OPTION_TEXT, .target = "/columns/point"},
        {"places", "COLUMNS", OPTION_NAMES, "/columns/places",
         .help =
             "For rows with several places: each one's latitude and longitude, with commas between them."},
        {"coordinates", "COLUMNS", OPTION_NAMES, .target = "/columns/coordinates"},
        {"item", "COLUMN", OPTION_TEXT, .target = "/columns/item"},
        {"value", "COLUMN", OPTION_TEXT, .target = "/columns/value"},
        {"from", "COLUMN", OPTION_TEXT, .target = "/columns/from"},
        {"to", "COLUMN", OPTION_TEXT, .target = "/columns/to"}),
};

static const char *describe_balance(const json_t *dataset, const char *key)
{
    return member_is_set(dataset, "periods") ? "by period" : describe_amount(dataset, key);
}

static const struct column FACTS[] = {{"Name", .key = "name"},
                                      {"Kind", .key = "kind"},
                                      {"Public", .key = "public"},
                                      {"Budget", "budget", describe_amount},
                                      {"Spent", "spent", describe_balance},
                                      {"Left", "remaining", describe_balance},
                                      {"Restored from", .key = "restored_from"},
                                      {"Ground set", .key = "ground_set"},
                                      {"Figures", .key = "figures"},
                                      {"Neighbours", .key = "neighbours"},
                                      {"Min epsilon", .key = "min_epsilon"},
                                      {"Release seconds", .key = "release_seconds"},
                                      {"Expected agents", .key = "expected_agents"},
                                      {"Keep days", .key = "keep_days"},
                                      {"Max value", .key = "max_value"},
                                      {"Max weight", .key = "max_weight"},
                                      {"Monotone", .key = "monotone"},
                                      {"Unit", .key = "unit"},
                                      {"Noun", .key = "noun"},
                                      {"Columns", .key = "columns"},
                                      {0}};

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

static void create(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    const char *file = option_text(invocation, "file");
    AUTO_TEXT struct text written = {0};
    json_auto_t *body = file ? read_json_file(file, &written) : json_pack("{ss}", "kind", "points");
    body_add_options(invocation, body);
    pair_places(body);
    if (!file && member_is_set(body, "budget") == member_is_set(body, "public"))
        fail_usage(
            invocation,
            "Give either --budget EPSILON, for private data, or --public, for data that needs no privacy.");

    long status;
    json_auto_t *dataset = api_route(invocation, body, &status);
    if (printed_as_json(invocation, dataset))
        return;
    const char *budget = describe_amount(dataset, "budget");
    print_line(stdout, "%s %s, a %s dataset of %s%s%s%s.", status == 201 ? "Created" : "Kept the existing",
               name, *budget ? "private" : "public", member_text(dataset, "kind"),
               *budget ? " with a budget of " : "", budget,
               member_is_set(dataset, "periods") ? " for each period" : "");
    if (status == 201)
        hint(invocation, "Add its agents with: hushpick dataset upload %s FILE%s --review", name,
             member_is_set(dataset, "periods") ? " --period NAME" : "");
}

static void set(struct invocation *invocation)
{
    json_auto_t *body = json_object();
    body_add_options(invocation, body);
    if (json_object_size(body) == 0)
        fail_usage(invocation, "Say what to change, such as --%s AMOUNT.",
                   command_option(invocation->command, 0)->name);
    json_auto_t *dataset = api_route(invocation, body, NULL);
    print_facts(invocation, dataset);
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
    .route = "PUT /v1/datasets/{name}",
};

const struct command DATASET_LIST = {
    .name = "dataset list",
    .summary = "List the datasets that your token may use",
    .examples = "hushpick dataset list",
    .run = run_list,
    .route = "GET /v1/datasets",
    .columns = COLUMNS({"NAME", .key = "name"}, {"KIND", .key = "kind"}, {"PUBLIC", .key = "public"},
                       {"LEFT", "remaining", describe_balance}),
};

const struct command DATASET_SHOW = {
    .name = "dataset show",
    .arguments = "DATASET",
    .summary = "Show a dataset's declaration and budget",
    .description = "It does not say how many agents there are, since that is private too.",
    .examples = "hushpick dataset show pickups",
    .run = run_show,
    .route = "GET /v1/datasets/{name}",
    .columns = FACTS,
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
    .route = "PATCH /v1/datasets/{name}",
    .columns = FACTS,
};

static const struct option_group SPENDING_OPTIONS = {
    "What was spent since the backup",
    OPTIONS({"epsilon", "AMOUNT", OPTION_NUMBER, "/epsilon", .help = "The sum of the charges. It may be 0."},
            {"delta", "DELTA", OPTION_NUMBER, "/delta", .help = "The same for delta."},
            {"period", "NAME", OPTION_TEXT, .target = "/period"}),
};

const struct command DATASET_RECONCILE = {
    .name = "dataset reconcile",
    .arguments = "DATASET",
    .summary = "After restoring a backup, say what was spent since",
    .description = "A restored dataset pays for nothing until this is run without --period. If you cannot "
                   "know what was spent, give the whole budget. For the owner.",
    .examples = "hushpick dataset reconcile pickups --epsilon 1.5",
    .groups = GROUPS(&SPENDING_OPTIONS),
    .run = set,
    .route = "POST /v1/datasets/{name}/ledger",
    .columns = FACTS,
};

const struct command DATASET_DELETE = {
    .name = "dataset delete",
    .arguments = "DATASET",
    .summary = "Erase all of a dataset's agents",
    .description = "Cancels the dataset's unfinished jobs, erases its agents and sketches, and takes it out "
                   "of every token. The ledger stays, and the name gets no fresh budget. For the owner.",
    .examples = "hushpick dataset delete pickups --yes",
    .groups = GROUPS(&CONFIRM_OPTIONS),
    .run = run_change,
    .route = "DELETE /v1/datasets/{name}",
    .asks = "This erases the agents of {1} for good.",
    .done = "Erased the agents of {1}. Its ledger stays.",
};
