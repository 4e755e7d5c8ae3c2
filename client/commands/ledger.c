#include "client/route.h"

static const char *describe_cause(const json_t *entry, const char *key)
{
    if (same(member_text(entry, "type"), "restore"))
        return "jobs after a backup";
    const char *budget = describe_amount(entry, "budget");
    return *budget ? string_of("a budget of %s", budget)
                   : string_of("%s%s", member_is_set(entry, key) ? "job " : "", member_text(entry, key));
}

static void ledger(struct invocation *invocation)
{
    if (same(option_text(invocation, "format"), "csv"))
        run_download(invocation);
    else
        run_list(invocation);
}

static const struct option_group LEDGER_OPTIONS = {
    "Options",
    OPTIONS({"format", "NAME", OPTION_TEXT, "?format",
             .help = "Print it for a spreadsheet, with each job's purpose and label.", .choices = "csv"}),
};

const struct command LEDGER = {
    .name = "ledger",
    .arguments = "DATASET",
    .summary = "List who spent a dataset's budget, and on what",
    .description = "Lists every charge, refund and change of budget. The entries add up to what is spent. "
                   "Where there are periods, a job has an entry for each that it read.",
    .examples = "hushpick ledger pickups\n"
                "hushpick ledger pickups --format csv > ledger.csv",
    .groups = GROUPS(&LEDGER_OPTIONS),
    .run = ledger,
    .route = "GET /v1/datasets/{name}/ledger",
    .columns = COLUMNS({"AT", .key = "at"}, {"BY", .key = "by"}, {"TYPE", .key = "type"},
                       {"EPSILON", .key = "epsilon"}, {"DELTA", .key = "delta"}, {"?PERIOD", .key = "period"},
                       {"FOR", "job", describe_cause}),
};
