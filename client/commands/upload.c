#include "client/api.h"
#include "client/confirm.h"
#include "client/describe.h"
#include "client/json.h"
#include "client/request.h"

static void list(struct invocation *invocation)
{
    AUTO_FREE char *path = string_of("/v1/datasets/%s/uploads", invocation->arguments[0]);
    json_auto_t *answer = api_list(invocation, path, "uploads");
    if (printed_as_json(invocation, answer))
        return;
    struct table table = TABLE_OF("ID", "AT", "ROWS", "?PEOPLE", "?PERIOD", "LABEL");
    size_t i;
    const json_t *upload;
    json_array_foreach (json_object_get(answer, "uploads"), i, upload)
        table_add_members(&table, upload, "id", "at", "rows", "count", "period", "label", NULL);
    table_print(&table);
}

static void label(struct invocation *invocation)
{
    char *const *arguments = invocation->arguments;
    AUTO_FREE char *path = string_of("/v1/datasets/%s/uploads/%s", arguments[0], arguments[1]);
    json_auto_t *body =
        json_pack("{so}", "label", *arguments[2] ? typed_string(arguments[2], "The label") : json_null());
    json_auto_t *upload = api_json(invocation, &(struct call){"PATCH", path, body, .repeatable = true}, NULL);
    if (!printed_as_json(invocation, upload))
        print_line(stdout, "%s upload %s of %s.", *arguments[2] ? "Labelled" : "Cleared the label of",
                   arguments[1], arguments[0]);
}

static void remove_upload(struct invocation *invocation)
{
    const char *name = invocation->arguments[0];
    const char *id = invocation->arguments[1];
    confirm(invocation, name, "This erases the rows of upload %s from %s for good.", id, name);
    json_auto_t *answer = api_delete(invocation, "/v1/datasets/%s/uploads/%s", name, id);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "Removed upload %s from %s.", id, name);
}

const struct command UPLOAD_LIST = {
    .name = "upload list",
    .arguments = "DATASET",
    .summary = "List the files that were added to a dataset",
    .description = "The oldest comes first. For the owner.",
    .examples = "hushpick upload list pickups",
    .run = list,
};

const struct command UPLOAD_LABEL = {
    .name = "upload label",
    .arguments = "DATASET UPLOAD TEXT",
    .summary = "Change an upload's label",
    .description = "An empty TEXT clears it. For the owner.",
    .examples = "hushpick upload label pickups 1 'April, from the app'",
    .run = label,
};

const struct command UPLOAD_REMOVE = {
    .name = "upload remove",
    .arguments = "DATASET UPLOAD",
    .summary = "Take a file out of a dataset again",
    .description =
        "Erases the upload's rows. Nothing is refunded, and the file may be uploaded again. For the owner.",
    .examples = "hushpick upload remove pickups 1 --yes",
    .groups = GROUPS(&CONFIRM_OPTIONS),
    .run = remove_upload,
};
