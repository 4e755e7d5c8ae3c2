#include "client/items.h"
#include "client/upload.h"

static void upload(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    const char *file = invocation->arguments[1];
    long status;
    json_auto_t *answer = upload_file(invocation, file, &status);
    if (printed_as_json(invocation, answer))
        return;

    const char *items = describe_count(answer, "items", "item");
    if (option_given(invocation, "dry-run"))
        print_line(stdout, "%s would give %s %s. Nothing was stored.", file_title(file), name, items);
    else if (status == 201)
        print_line(stdout, "Stored %s of %s as %s.", items, file_title(file), name);
    else
        print_line(stdout, "%s already has the %s of %s.", name, items, file_title(file));
    print_reading(invocation, answer);
}

static void show(struct invocation *invocation)
{
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    if (printed_as_json(invocation, answer))
        return;
    print_item_table(invocation, answer, NULL);
    if (member_size(answer, "attributes") > 0)
        hint(invocation, "Attributes, for --columns and --by: %s", describe(answer, "attributes"));
    EACH (budget, json_object_get(answer, "budgets"))
        hint(invocation, "%s: %s",
             joined("Stated budget", " of ",
                    joined(member_text(budget, "per"), " ", member_text(budget, "value"))),
             describe_number(budget, "limit"));
    if (member_is_set(answer, "rule"))
        hint(invocation, "Stated rule: %s", member_text(answer, "rule"));
}

const struct command GROUNDSET_COMMANDS[] = {
    {
        .name = "groundset upload",
        .arguments = "GROUNDSET FILE",
        .summary = "Store a public file of items to choose from",
        .description = "Takes tables, workbooks, JSON, GeoJSON, KML, zipped GTFS feeds and shapefiles, and "
                       "Pabulib, or - for standard input. Columns other than the id and the place become "
                       "attributes. Every analyst can read a ground set, so it must not be made from private "
                       "data. It never changes: a new version needs a new name.",
        .examples = "hushpick groundset upload sites sites.csv\n"
                    "hushpick groundset upload sites-by-name sites.csv --id name --dry-run",
        .groups = GROUPS(&READING_OPTIONS),
        .run = upload,
        .route = "PUT /v1/groundsets/{name}",
    },
    {
        .name = "groundset list",
        .summary = "List the ground sets",
        .examples = "hushpick groundset list",
        .route = "GET /v1/groundsets",
        .lists = "GROUNDSET",
        .columns = "name items by bytes:size",
    },
    {
        .name = "groundset show",
        .arguments = "GROUNDSET",
        .summary = "List a ground set's items",
        .examples = "hushpick groundset show sites --columns district",
        .groups = GROUPS(&ITEM_TABLE_OPTIONS),
        .run = show,
        .route = "GET /v1/groundsets/{name}",
    },
    {
        .name = "groundset delete",
        .arguments = "GROUNDSET",
        .summary = "Delete a ground set",
        .description = "Jobs that have ended keep their answers, as bare ids. For the owner, and for its "
                       "author unless another token's job has used it.",
        .examples = "hushpick groundset delete sites",
        .route = "DELETE /v1/groundsets/{name}",
        .done = "Deleted the ground set {1}.",
    },
    {0},
};
