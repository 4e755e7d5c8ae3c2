#include "client/api.h"
#include "client/describe.h"
#include "client/json.h"

static void ledger(struct invocation *invocation)
{
    AUTO_FREE char *path = string_of("/v1/datasets/%s/ledger", invocation->arguments[0]);
    json_auto_t *answer = api_list(invocation, path, "entries");
    if (printed_as_json(invocation, answer))
        return;

    struct table table = TABLE_OF("AT", "BY", "TYPE", "EPSILON", "DELTA", "?PERIOD", "FOR");
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(answer, "entries"), i, entry) {
        AUTO_FREE char *budget = describe_amount(json_object_get(entry, "budget"));
        AUTO_FREE char *cause =
            *budget ? string_of("a budget of %s", budget) : string_of("job %s", member_text(entry, "job"));
        table_add_members(&table, entry, "at", "by", "type", "epsilon", "delta", "period", NULL);
        table_add(&table, cause);
    }
    table_print(&table);
}

const struct command LEDGER = {
    .name = "ledger",
    .arguments = "DATASET",
    .summary = "List who spent a dataset's budget, and on what",
    .description = "Lists every charge, refund and change of budget. The entries add up to what is spent. "
                   "Where there are periods, a job has an entry for each that it read.",
    .examples = "hushpick ledger pickups",
    .run = ledger,
};
