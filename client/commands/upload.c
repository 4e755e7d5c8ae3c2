#include "client/confirm.h"
#include "client/request.h"
#include "client/route.h"

static void label(struct invocation *invocation)
{
    char *const *arguments = invocation->arguments;
    json_auto_t *body =
        json_pack("{so}", "label", *arguments[2] ? typed_string(arguments[2], "The label") : json_null());
    json_auto_t *upload = api_route(invocation, body, NULL);
    if (!printed_as_json(invocation, upload))
        print_line(stdout, "%s upload %s of %s.", *arguments[2] ? "Labelled" : "Cleared the label of",
                   arguments[1], arguments[0]);
}

const struct command UPLOAD_LIST = {
    .name = "upload list",
    .arguments = "DATASET",
    .summary = "List the files that were added to a dataset",
    .description = "The oldest comes first. For the owner.",
    .examples = "hushpick upload list pickups",
    .run = run_list,
    .route = "GET /v1/datasets/{name}/uploads",
    .columns = COLUMNS({"ID", .key = "id"}, {"AT", .key = "at"}, {"ROWS", .key = "rows"},
                       {"?PEOPLE", .key = "count"}, {"?PERIOD", .key = "period"}, {"LABEL", .key = "label"}),
};

const struct command UPLOAD_LABEL = {
    .name = "upload label",
    .arguments = "DATASET UPLOAD TEXT",
    .summary = "Change an upload's label",
    .description = "An empty TEXT clears it. For the owner.",
    .examples = "hushpick upload label pickups 1 'April, from the app'",
    .run = label,
    .route = "PATCH /v1/datasets/{name}/uploads/{id}",
};

const struct command UPLOAD_REMOVE = {
    .name = "upload remove",
    .arguments = "DATASET UPLOAD",
    .summary = "Take a file out of a dataset again",
    .description =
        "Erases the upload's rows. Nothing is refunded, and the file may be uploaded again. For the owner.",
    .examples = "hushpick upload remove pickups 1 --yes",
    .groups = GROUPS(&CONFIRM_OPTIONS),
    .run = run_change,
    .route = "DELETE /v1/datasets/{name}/uploads/{id}",
    .asks = "This erases the rows of upload {2} from {1} for good.",
    .done = "Removed upload {2} from {1}.",
};
