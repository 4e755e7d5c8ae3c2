#include "client/problem.h"

#include "client/message.h"
#include "proto/errors.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

json_t *problem_in(const struct reply *reply)
{
    /* Even after a failed transfer: the daemon hangs up on a long body that it has refused. */
    json_t *problem = reply->status >= 400 ? exact_parse(reply->body.bytes, reply->body.length, NULL) : NULL;
    if (member_is_set(problem, "code") && member_is_set(problem, "detail"))
        return problem;
    json_decref(problem);
    return NULL;
}

void fail_as_stranger(const struct invocation *invocation, long http_status)
{
    if (http_status / 100 == 3)
        advise("It redirects, and a token is never sent on. Set --url or HUSHPICK_URL to the final address.");
    else if (http_status >= 502 && http_status <= 504)
        advise("That is usually a proxy whose daemon is down. Try again later, or tell its operator.");
    else if (http_status == 413)
        advise(
            "That is usually a proxy's limit on bodies. Compress the file with gzip, or tell its operator.");
    else
        advise("Check --url or HUSHPICK_URL, and any path prefix in it.");
    fail(STATUS_UNAVAILABLE, "%s answered with HTTP status %ld, but not as hushpickd would.",
         invocation->connection->address, http_status);
}

static _Noreturn void fail_unreachable(const struct connection *connection, const struct reply *reply)
{
    const char *cause = reply->error[0] ? reply->error : curl_easy_strerror(reply->result);
    if (reply->was_sent)
        fail(STATUS_UNAVAILABLE, "The connection to %s broke: %s.", connection->address, cause);

    if (reply->result == CURLE_COULDNT_CONNECT)
        cause = connection->socket && access(connection->socket, W_OK) != 0 ? strerror(errno)
                                                                            : "Nothing answers there";
    if (reply->result == CURLE_PEER_FAILED_VERIFICATION || reply->result == CURLE_SSL_CACERT_BADFILE) {
        advise("If its certificate is from an authority of your own, name that one's file with --ca-file.");
    } else {
        if (connection->is_local && reply->result == CURLE_COULDNT_CONNECT)
            advise("Start it with `hushpickd`, or as a service with `systemctl start hushpickd`.");
        advise("If it runs elsewhere, give its address with --url or HUSHPICK_URL.");
    }
    fail(STATUS_UNAVAILABLE, "Cannot reach the daemon at %s: %s.", connection->address, cause);
}

/* By HTTP status, so that a code from a newer daemon still ends in the right way. */
static enum status status_of(long http_status, enum error_code code)
{
    switch (http_status) {
    case 400:
    case 413:
    case 422:
        return STATUS_INVALID;
    case 401:
    case 403:
        return STATUS_DENIED;
    case 404:
        return STATUS_NOT_FOUND;
    case 409:
        return code == ERROR_BUDGET_EXHAUSTED ? STATUS_BUDGET_EXHAUSTED : STATUS_CONFLICT;
    case 429:
    case 503:
        return STATUS_UNAVAILABLE;
    default:
        return STATUS_FAILED;
    }
}

static const char *dataset_named_in(const json_t *request)
{
    const char *name = member_text(request, "dataset");
    return *name ? name : "DATASET";
}

void advise_on_budget(const json_t *request, const json_t *remaining)
{
    if (member_number(remaining, "epsilon") > 0)
        advise("Nothing was charged. What is left allows up to --epsilon %s.",
               member_text(remaining, "epsilon"));
    else
        advise("Nothing was charged. Earlier answers stay free to read: hushpick job list");
    advise("The owner can allow more, at a cost in privacy: hushpick dataset set %s --budget EPSILON%s",
           dataset_named_in(request), pointer_get(request, "/privacy/delta") ? " --budget-delta DELTA" : "");
}

static _Noreturn void fail_for_token(const struct connection *connection)
{
    advise("Set HUSHPICK_TOKEN_FILE to a file that holds yours, or pass --token-file FILE.");
    advise("The owner's is owner.token in the daemon's state folder: by default ~/.local/state/hushpick,");
    advise("or /var/lib/hushpick for the service. The owner makes others with: hushpick token create");
    if (!connection->token)
        fail(STATUS_DENIED, "This needs a token, and none is set.");
    fail(STATUS_DENIED, "The daemon does not accept the token in %s. It is wrong, expired or revoked.",
         connection->token_origin);
}

static bool advise_on_listing(const char *placeholder)
{
    const struct command *list = command_listing(placeholder);
    if (list)
        advise("To see which there are: hushpick %s", joined(list->name, " ", list->arguments));
    return list;
}

/* What is missing is what the problem points at, or else anything that the command line names. */
static void advise_on_missing(const struct invocation *invocation, const char *pointer)
{
    const struct option *option = option_for(invocation->options, pointer);
    if (option && advise_on_listing(option->value))
        return;
    bool advised = false;
    for (size_t i = 0; i < invocation->argument_count; i++)
        advised |= advise_on_listing(command_argument(invocation->command, i).name);
    for (const struct given *given = invocation->given; given->option; given++)
        advised |= advise_on_listing(given->option->value);
    if (!advised && !invocation->in_file)
        advise("Check --url or HUSHPICK_URL, and any path prefix in it.");
}

static bool refers_to(const json_t *problem, const char *field)
{
    EACH (part, json_object_get(problem, "template"))
        if (same(member_text(part, "field"), field))
            return true;
    return false;
}

static void advise_on(const struct invocation *invocation, const struct call *call, const json_t *problem)
{
    switch (error_code_named(member_text(problem, "code"))) {
    case ERROR_UNAUTHORIZED:
        fail_for_token(invocation->connection);
    case ERROR_FORBIDDEN:
        if (refers_to(problem, "/figures"))
            advise("The command for that: hushpick dataset set %s --figures", dataset_named_in(call->body));
        else
            advise("To see what your token may do: hushpick status");
        break;
    case ERROR_NOT_FOUND:
        advise_on_missing(invocation, member_text(problem, "pointer"));
        break;
    case ERROR_CONFLICT:
        if (same(invocation->command->name, "dataset create"))
            advise("To change a dataset: hushpick dataset set --help");
        break;
    case ERROR_BUDGET_EXHAUSTED:
        advise_on_budget(call->body, json_object_get(problem, "remaining"));
        break;
    case ERROR_INTERNAL:
    case ERROR_STORAGE:
        if (member_is_set(problem, "request_id"))
            advise("The daemon's log has it as request %s.", member_text(problem, "request_id"));
        break;
    default:
        break;
    }
}

/* Such as "pickups.csv, line 7: ", or "--rank: ", where the detail does not already say so. */
static const char *place_of(const struct invocation *invocation, const struct call *call,
                            const json_t *problem, const char *detail)
{
    const char *pointer = member_text(problem, "pointer");
    const struct option *option = *pointer ? option_behind(invocation, pointer) : NULL;
    const char *flag = option ? string_of("--%s", option->name) : NULL;
    const char *file = call->source ? call->source->name
                       : call->body ? option_text(invocation, "file")
                                    : NULL;
    bool has_line = member_is_set(problem, "line") && (call->source || call->written_body);
    const char *line = string_of("line %s", member_text(problem, "line"));

    if (same(member_text(problem, "code"), "forbidden")) /* no other value would help */
        return "";
    if (flag && !strstr(detail, flag))
        return string_of("%s: ", flag);
    if (!flag && file && has_line && !strcasestr(detail, line))
        return string_of("%s, %s: ", file, line);
    if (!flag && file && (*pointer || has_line || starts_with(member_text(problem, "code"), "bad_")))
        return string_of("%s: ", file);
    return "";
}

void fail_with_reply(const struct invocation *invocation, const struct call *call, const struct reply *reply,
                     const json_t *problem)
{
    if (!problem && reply->result != CURLE_OK)
        fail_unreachable(invocation->connection, reply);
    if (!problem)
        fail_as_stranger(invocation, reply->status);
    if (option_given(invocation, "json"))
        print_json(problem);

    advise_on(invocation, call, problem);
    advise_on_choices(invocation, problem);
    if (reply->retry_after > 0)
        advise("Try again in %ld s.", reply->retry_after);
    const char *detail = problem_text(invocation, problem);
    fail(status_of(reply->status, error_code_named(member_text(problem, "code"))), "%s%s",
         place_of(invocation, call, problem, detail), detail);
}
