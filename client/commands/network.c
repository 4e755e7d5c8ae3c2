#include "client/message.h"
#include "client/request.h"
#include "client/route.h"
#include "client/upload.h"

static const struct option_group UPLOAD_OPTIONS = {
    "Options",
    OPTIONS({"travel", "HOW", OPTION_TEXT, .target = "?travel"},
            {"unit", "WORD", OPTION_TEXT, .target = "?unit"},
            {"zones", "GROUNDSET", OPTION_TEXT, .target = "?zones"},
            {"from", "COLUMN", OPTION_TEXT, .target = "?from"},
            {"item", "COLUMN", OPTION_TEXT, .target = "?item"},
            {"value", "COLUMN", OPTION_TEXT, .target = "?value"},
            {"layout", "SHAPE", OPTION_TEXT, .target = "?layout"}),
};

static const struct option_group CANDIDATES_OPTIONS = {
    "Options", OPTIONS({"spacing", "METRES", OPTION_NUMBER, .target = "/spacing"})};

static const struct column FACTS[] = {{"Network", .key = "name"},
                                      {"Travel", .key = "travel"},
                                      {"Unit", .key = "unit"},
                                      {"Streets, km", "km", describe_number},
                                      {"Islands dropped, km", "dropped_km", describe_number},
                                      {"Zones", "zones", describe_number},
                                      {"Sites", "sites", describe_number},
                                      {"Entries", "entries", describe_number},
                                      {"West, south, east, north", .key = "bbox"},
                                      {"Data", .key = "attribution"},
                                      {0}};

static void upload(struct invocation *invocation)
{
    long status;
    json_auto_t *answer = upload_file(invocation, invocation->arguments[1], &status);
    print_facts(invocation, answer);
    print_warnings(invocation, answer);
    hint(invocation, "%s",
         status == 201                         ? "Stored."
         : option_given(invocation, "dry-run") ? "Nothing was stored."
                                               : "It was already stored.");
}

static void candidates(struct invocation *invocation)
{
    json_auto_t *body = json_pack("{ss}", "ground_set", invocation->arguments[1]);
    body_add_options(invocation, body);
    json_auto_t *answer = api_route(invocation, body, NULL);
    const char *items = describe_count(answer, "items", "candidate");
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "The ground set %s has %s.", invocation->arguments[1], items);
}

const struct command NETWORK_UPLOAD = {
    .name = "network upload",
    .arguments = "NETWORK FILE",
    .summary = "Store streets, or a table of travel times",
    .description = "Takes an OpenStreetMap extract, .osm.pbf or .osm, or a table from zones to sites. Every "
                   "analyst can read a network, and it never changes. For the owner.",
    .examples = "hushpick network upload streets streets.osm --travel walk\n"
                "hushpick network upload transit times.csv --unit minutes",
    .groups = GROUPS(&UPLOAD_OPTIONS, &READING_OPTIONS),
    .run = upload,
    .route = "PUT /v1/networks/{name}",
    .columns = FACTS,
};

const struct command NETWORK_CANDIDATES = {
    .name = "network candidates",
    .arguments = "NETWORK GROUNDSET",
    .summary = "Make a ground set of places along the streets",
    .examples = "hushpick network candidates streets corners --spacing 200",
    .groups = GROUPS(&CANDIDATES_OPTIONS),
    .run = candidates,
    .route = "POST /v1/networks/{name}/candidates",
};

const struct command NETWORK_LIST = {
    .name = "network list",
    .summary = "List the networks",
    .examples = "hushpick network list",
    .run = run_list,
    .route = "GET /v1/networks",
    .columns = COLUMNS({"NAME", .key = "name"}, {"TRAVEL", .key = "travel"}, {"UNIT", .key = "unit"},
                       {"SIZE", "bytes", describe_bytes}),
};

const struct command NETWORK_SHOW = {
    .name = "network show",
    .arguments = "NETWORK",
    .summary = "Show a network's unit, size and extent",
    .examples = "hushpick network show streets",
    .run = run_show,
    .route = "GET /v1/networks/{name}",
    .columns = FACTS,
};

const struct command NETWORK_DELETE = {
    .name = "network delete",
    .arguments = "NETWORK",
    .summary = "Delete a network",
    .description = "Jobs that have ended keep their answers. For the owner.",
    .examples = "hushpick network delete streets",
    .run = run_change,
    .route = "DELETE /v1/networks/{name}",
    .done = "Deleted the network {1}.",
};
