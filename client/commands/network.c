#include "client/upload.h"

static void upload(struct invocation *invocation)
{
    long status;
    json_auto_t *answer = upload_file(invocation, invocation->arguments[1], &status);
    print_answer(invocation, answer);
    print_warnings(invocation, answer);
    hint(invocation, "%s",
         status == 201                         ? "Stored."
         : option_given(invocation, "dry-run") ? "Nothing was stored."
                                               : "It was already stored.");
}

static const struct option_group CANDIDATES_OPTIONS = {
    "Options", .options = OPTIONS({"spacing", "METRES", OPTION_NUMBER, .target = "/spacing"})};

const struct command NETWORK_COMMANDS[] = {
    {
        .name = "network upload",
        .arguments = "NETWORK FILE",
        .summary = "Store streets, or a table of travel times",
        .description = "Takes an OpenStreetMap extract, .osm.pbf or .osm, or a table from zones to sites. "
                       "Every analyst can read a network, and it never changes. For the owner.",
        .examples = "hushpick network upload streets streets.osm --travel walk\n"
                    "hushpick network upload transit times.csv --unit minutes",
        .groups = GROUPS(&READING_OPTIONS),
        .run = upload,
        .route = "PUT /v1/networks/{name}",
    },
    {
        .name = "network candidates",
        .arguments = "NETWORK GROUNDSET",
        .summary = "Make a ground set of places along the streets",
        .examples = "hushpick network candidates streets corners --spacing 200",
        .groups = GROUPS(&CANDIDATES_OPTIONS),
        .route = "POST /v1/networks/{name}/candidates",
        .takes = "/ground_set",
        .done = "The ground set {2} has {items:candidate}.",
    },
    {
        .name = "network list",
        .summary = "List the networks",
        .examples = "hushpick network list",
        .route = "GET /v1/networks",
        .lists = "NETWORK",
        .columns = "name travel unit bytes:size",
    },
    {
        .name = "network show",
        .arguments = "NETWORK",
        .summary = "Show a network's unit, size and extent",
        .examples = "hushpick network show streets",
        .route = "GET /v1/networks/{name}",
    },
    {
        .name = "network delete",
        .arguments = "NETWORK",
        .summary = "Delete a network",
        .description = "Jobs that have ended keep their answers. For the owner.",
        .examples = "hushpick network delete streets",
        .route = "DELETE /v1/networks/{name}",
        .done = "Deleted the network {1}.",
    },
    {0},
};
