#include "client/route.h"
#include "client/table.h"

static void add_cells(struct table *table, const json_t *cells)
{
    for (size_t i = 0; i < json_array_size(cells); i++)
        table_add(table, scalar_text(json_array_get(cells, i)));
}

static void print_part(const json_t *part)
{
    putchar('\n');
    if (json_is_string(part)) {
        print_wrapped("", 0, scalar_text(part));
        return;
    }
    struct table table = {.columns = json_array_size(json_object_get(part, "columns"))};
    add_cells(&table, json_object_get(part, "columns"));
    size_t i;
    const json_t *row;
    json_array_foreach (json_object_get(part, "rows"), i, row)
        add_cells(&table, row);
    table_print(&table);
}

static void statement(struct invocation *invocation)
{
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    if (printed_as_json(invocation, answer))
        return;
    print_line(stdout, "Privacy statement for %s, as of %s. Dates are in UTC.",
               member_text(answer, "dataset"), member_text(answer, "at"));
    size_t i, k;
    const json_t *section, *part;
    json_array_foreach (json_object_get(answer, "sections"), i, section) {
        putchar('\n');
        print_line(stdout, "%zu. %s", i + 1, member_text(section, "title"));
        json_array_foreach (json_object_get(section, "parts"), k, part)
            print_part(part);
    }
}

const struct command STATEMENT = {
    .name = "statement",
    .arguments = "DATASET",
    .summary = "Say in plain words what is protected, what was spent, and who has access",
    .description =
        "A record for a privacy officer to file. It names no person in the data, and gives no number "
        "of people. It is there for a deleted dataset too. For the owner.",
    .examples = "hushpick statement pickups > statement.txt",
    .run = statement,
    .route = "GET /v1/datasets/{name}/statement",
};
