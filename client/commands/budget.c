#include "client/api.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/table.h"

/* `balance` is the dataset, or one of its periods. */
static void add_rows(struct table *table, const json_t *dataset, const char *period, const json_t *balance)
{
    static const char *const PARTS[] = {"epsilon", "delta"};
    const json_t *budget = json_object_get(dataset, "budget");
    for (size_t i = 0; i < (member_number(budget, "delta") > 0 ? 2U : 1U); i++)
        table_add(table, member_text(dataset, "name"), period, PARTS[i], member_text(budget, PARTS[i]),
                  member_text(json_object_get(balance, "spent"), PARTS[i]),
                  member_text(json_object_get(balance, "remaining"), PARTS[i]));
}

static void budget(struct invocation *invocation)
{
    bool one = invocation->argument_count > 0;
    json_auto_t *answer = one ? api_get(invocation, "/v1/datasets/%s", invocation->arguments[0])
                              : api_list(invocation, "/v1/datasets");
    if (printed_as_json(invocation, answer))
        return;
    if (member_is_set(answer, "public")) {
        print_line(stdout, "%s is public: it has no budget, and its jobs are free.",
                   member_text(answer, "name"));
        return;
    }

    json_auto_t *datasets = one ? json_pack("[O]", answer) : json_incref(json_object_get(answer, "datasets"));
    struct table table = {0};
    table_add(&table, "DATASET", "?PERIOD", "OF", "BUDGET", "SPENT", "LEFT");
    table_end_heading(&table);
    size_t i;
    const json_t *dataset;
    json_array_foreach (datasets, i, dataset) {
        if (member_is_set(dataset, "restored_from"))
            warn("%s was restored from a backup, and pays for nothing until its owner runs `dataset "
                 "reconcile`.",
                 member_text(dataset, "name"));
        json_t *periods = json_object_get(dataset, "periods");
        const char *period;
        const json_t *balance;
        json_object_foreach (periods, period, balance)
            add_rows(&table, dataset, period, balance);
        if (!member_is_set(dataset, "public") && json_object_size(periods) == 0)
            add_rows(&table, dataset, periods ? "(each)" : "", dataset);
    }
    table_print(&table);
}

const struct command BUDGET = {
    .name = "budget",
    .arguments = "[DATASET]",
    .summary = "Show how much privacy budget is spent, and how much is left",
    .description = "Shows the budget of one dataset, or of every private one that your token may use. A "
                   "dataset with a budget for each period has a row for each.",
    .examples = "hushpick budget\n"
                "hushpick budget pickups --json",
    .run = budget,
};
