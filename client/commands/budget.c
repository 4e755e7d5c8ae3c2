#include "client/api.h"
#include "client/describe.h"
#include "client/json.h"

static void add_row(struct table *table, const json_t *dataset, const char *part)
{
    static const char *const AMOUNTS[] = {"budget", "spent", "remaining"};
    table_add(table, member_text(dataset, "name"));
    table_add(table, part);
    for (size_t i = 0; i < COUNT_OF(AMOUNTS); i++)
        table_add(table, member_text(json_object_get(dataset, AMOUNTS[i]), part));
}

static void budget(struct invocation *invocation)
{
    bool one = invocation->argument_count > 0;
    json_auto_t *answer = one ? api_get(invocation, "/v1/datasets/%s", invocation->arguments[0])
                              : api_list(invocation, "/v1/datasets", "datasets");
    if (printed_as_json(invocation, answer))
        return;
    if (member_is_set(answer, "public")) {
        print_line(stdout, "%s is public: it has no budget, and its jobs are free.",
                   member_text(answer, "name"));
        return;
    }

    json_auto_t *datasets = one ? json_pack("[O]", answer) : json_incref(json_object_get(answer, "datasets"));
    struct table table = TABLE_OF("DATASET", "OF", "BUDGET", "SPENT", "LEFT");
    size_t i;
    const json_t *dataset;
    json_array_foreach (datasets, i, dataset) {
        if (!member_is_set(dataset, "public"))
            add_row(&table, dataset, "epsilon");
        if (member_number(json_object_get(dataset, "budget"), "delta") > 0)
            add_row(&table, dataset, "delta");
    }
    table_print(&table);
}

const struct command BUDGET = {
    .name = "budget",
    .arguments = "[DATASET]",
    .summary = "Show how much privacy budget is spent, and how much is left",
    .description = "Shows the budget of one dataset, or of every private one that your token may use.",
    .examples = "hushpick budget\n"
                "hushpick budget pickups --json",
    .run = budget,
};
