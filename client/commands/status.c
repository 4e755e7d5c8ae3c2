#include "client/api.h"
#include "client/describe.h"
#include "client/json.h"

static json_t *get_anonymously(struct invocation *invocation, const char *path)
{
    return api_json(invocation, &(struct call){"GET", path, .repeatable = true, .anonymous = true}, NULL);
}

static void status(struct invocation *invocation)
{
    const struct connection *connection = connection_of(invocation);
    json_auto_t *health = get_anonymously(invocation, "/healthz");
    json_auto_t *config = get_anonymously(invocation, "/config.json");
    json_auto_t *token = connection->token ? api_get(invocation, "/v1/whoami") : json_null();
    json_auto_t *answer = json_pack("{ss ss sO}", "status", member_text(health, "status"), "version",
                                    member_text(config, "version"), "token", token);
    if (printed_as_json(invocation, answer))
        return;

    struct table table = {.columns = 2};
    table_add_fact(&table, "Daemon", connection->address);
    table_add_fact(&table, "Status", member_text(answer, "status"));
    table_add_fact(&table, "Version", member_text(answer, "version"));
    table_add_token(&table, token);
    table_print(&table);
    if (!connection->token)
        hint(invocation, "No token is set. Most commands need HUSHPICK_TOKEN_FILE or --token-file FILE.");
}

const struct command STATUS = {
    .name = "status",
    .summary = "Check that the daemon is up, and show what your token may do",
    .examples = "hushpick status",
    .run = status,
};
