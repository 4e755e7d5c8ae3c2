/* What a dataset may spend, what it has spent, and the statement of it all. */
#include "client/route.h"

/* `balance` is the dataset, or one of its periods. */
static void add_rows(json_t *rows, const json_t *dataset, const char *period, const json_t *balance)
{
    const json_t *budget = json_object_get(dataset, "budget");
    for (char *const *of = split(member_number(budget, "delta") > 0 ? "epsilon delta" : "epsilon", " "); *of;
         of++) {
        const char *left = member_text(json_object_get(balance, "remaining"), *of);
        const char *yours = member_text(json_object_get(balance, "available"), *of);
        json_array_append_new(rows,
                              json_pack("{ss ss ss ss ss ss ss}", "dataset", member_text(dataset, "name"),
                                        "period", period, "of", *of, "budget", member_text(budget, *of),
                                        "spent", member_text(json_object_get(balance, "spent"), *of), "left",
                                        left, "yours", same(yours, left) ? "" : yours));
    }
}

static void budget(struct invocation *invocation)
{
    bool one = invocation->argument_count > 0;
    json_auto_t *answer = one ? api_get(invocation, string_of("/v1/datasets/%s", invocation->arguments[0]))
                              : api_list(invocation, "/v1/datasets");
    if (printed_as_json(invocation, answer))
        return;
    if (member_is_set(answer, "public")) {
        print_line(stdout, "%s is public: it has no budget, and its jobs are free.",
                   member_text(answer, "name"));
        return;
    }

    json_auto_t *datasets = one ? json_pack("[O]", answer) : json_incref(json_object_get(answer, "datasets"));
    json_auto_t *rows = json_array();
    EACH (dataset, datasets) {
        if (member_is_set(dataset, "restored_from"))
            warn("%s was restored from a backup, and pays for nothing until its owner runs `dataset "
                 "reconcile`.",
                 member_text(dataset, "name"));
        json_t *periods = json_object_get(dataset, "periods");
        const char *period;
        const json_t *balance;
        json_object_foreach (periods, period, balance)
            add_rows(rows, dataset, period, balance);
        if (!member_is_set(dataset, "public") && json_object_size(periods) == 0)
            add_rows(rows, dataset, periods ? "(each)" : "", dataset);
    }
    print_table(rows, "dataset ?period of budget spent left ?yours:left_for_you");
}

static void add_cause(json_t *entry)
{
    member_set(entry, "for",
               member_is_set(entry, "job")      ? string_of("job %s", member_text(entry, "job"))
               : member_is_set(entry, "budget") ? string_of("a budget of %s", describe(entry, "budget"))
                                                : "jobs after a backup");
}

static void ledger(struct invocation *invocation)
{
    (same(option_text(invocation, "format"), "csv") ? run_download : run_route)(invocation);
}

static const struct option_group LEDGER_OPTIONS = {
    "Options",
    .options =
        OPTIONS({"format", "NAME", OPTION_TEXT, "?format",
                 .help = "Print it for a spreadsheet, with each job's purpose and label.", .choices = "csv"}),
};

static void statement(struct invocation *invocation)
{
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    if (printed_as_json(invocation, answer))
        return;
    print_line(stdout, "Privacy statement for %s, as of %s. Dates are in UTC.",
               member_text(answer, "dataset"), member_text(answer, "at"));
    EACH (section, json_object_get(answer, "sections")) {
        printf("\n%zu. %s\n", section_at + 1, visible(member_text(section, "title")));
        EACH (part, json_object_get(section, "parts")) {
            putchar('\n');
            if (json_array_insert(json_object_get(part, "rows"), 0, json_object_get(part, "columns")) == 0)
                print_cells(json_incref(json_object_get(part, "rows")));
            else
                print_wrapped("", 0, describe_first(part, 0));
        }
    }
}

const struct command SPENDING_COMMANDS[] = {
    {
        .name = "budget",
        .arguments = "[DATASET]",
        .summary = "Show how much privacy budget is spent, and how much is left",
        .description = "Shows the budget of one dataset, or of every private one that your token may use. A "
                       "dataset with a budget for each period has a row for each.",
        .examples = "hushpick budget\n"
                    "hushpick budget pickups --json",
        .run = budget,
    },
    {
        .name = "ledger",
        .arguments = "DATASET",
        .summary = "List who spent a dataset's budget, and on what",
        .description = "Lists every charge, refund and change of budget. The entries add up to what is "
                       "spent. Where there are periods, a job has an entry for each that it read.",
        .examples = "hushpick ledger pickups\n"
                    "hushpick ledger pickups --format csv > ledger.csv",
        .groups = GROUPS(&LEDGER_OPTIONS),
        .run = ledger,
        .route = "GET /v1/datasets/{name}/ledger",
        .columns = "at by type epsilon delta ?period for",
        .annotate = add_cause,
    },
    {
        .name = "statement",
        .arguments = "DATASET",
        .summary = "Say in plain words what is protected, what was spent, and who has access",
        .description = "A record for a privacy officer to file. It names no person in the data, and gives no "
                       "number of people. It is there for a deleted dataset too. For the owner.",
        .examples = "hushpick statement pickups > statement.txt",
        .run = statement,
        .route = "GET /v1/datasets/{name}/statement",
    },
    {0},
};
