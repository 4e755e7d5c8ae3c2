#include "client/api.h"
#include "client/json.h"

static void openapi(struct invocation *invocation)
{
    const struct call call = {"GET", "/v1/openapi.json", .repeatable = true, .anonymous = true};
    json_auto_t *contract = api_json(invocation, &call, NULL);
    print_json(contract);
}

const struct command OPENAPI = {
    .name = "openapi",
    .summary = "Print the daemon's HTTP contract, as OpenAPI 3.1",
    .examples = "hushpick openapi > openapi.json",
    .run = openapi,
};
