#include "client/route.h"

#include <ctype.h>
#include <string.h>

/* Without an answer, each name in braces stands for the next argument. */
static const char *filled(const struct invocation *invocation, const char *pattern, const json_t *answer)
{
    char *const *pieces = split(pattern, "{}");
    const char *text = pieces[0];
    for (size_t next = 0; pieces[1]; pieces += 2) {
        char *const *name = split(pieces[1], ":");
        const char *value = isdigit((unsigned char)*name[0]) ? invocation->arguments[*name[0] - '1']
                            : !answer                        ? invocation->arguments[next++]
                            : name[1]                        ? describe_count(answer, name[0], name[1])
                                                             : describe(answer, name[0]);
        text = string_of("%s%s%s", text, value, pieces[2]);
    }
    return text;
}

struct call route_call(struct invocation *invocation, const json_t *body)
{
    char *const *route = split(invocation->command->route, " ");
    return (struct call){route[0], with_query_options(invocation, filled(invocation, route[1], NULL)), body,
                         .written_body = json_equal(body, invocation->in_file) ? &invocation->written : NULL,
                         .repeatable = !is_among(route[0], "DELETE POST")};
}

json_t *api_route(struct invocation *invocation, const json_t *body, long *status)
{
    const struct call call = route_call(invocation, body);
    return api_json(invocation, &call, status);
}

void print_answer(const struct invocation *invocation, json_t *answer)
{
    const struct command *command = invocation->command;
    if (printed_as_json(invocation, answer))
        return;
    json_auto_t *entries = command->columns ? json_incref(page_entries(answer)) : json_pack("[O]", answer);
    EACH (entry, command->annotate ? entries : NULL)
        command->annotate(entry);
    if (command->done)
        print_line(stdout, "%s", filled(invocation, command->done, answer));
    else if (command->columns)
        print_table(entries, command->columns);
    else
        print_facts(answer);
}

void run_route(struct invocation *invocation)
{
    const struct command *command = invocation->command;
    const struct operation *operation = operation_of(command->route);
    json_auto_t *body = operation->body ? request_body(invocation) : NULL;
    if (body && json_object_size(body) == 0)
        fail_usage(invocation, "Say what to change, such as --%s AMOUNT.", invocation->options->name);
    if (command->asks)
        confirm(invocation, invocation->arguments[0], filled(invocation, command->asks, NULL));
    json_auto_t *answer = schema_member(operation->query, "after")
                              ? api_list(invocation, route_call(invocation, NULL).path)
                              : api_route(invocation, body, NULL);
    print_answer(invocation, answer);
}

void run_download(struct invocation *invocation)
{
    const struct call call = route_call(invocation, NULL);
    AUTO_TEXT struct text answer = api_text(invocation, &call, NULL);
    json_auto_t *document = exact_parse(answer.bytes, answer.length, NULL);
    if (document)
        print_json(document);
    else if (option_given(invocation, "json"))
        fail_usage(invocation, "This answer is not JSON, so leave out --json.");
    else
        write_text(stdout, &answer, ESCAPE_KEEP_LINES);
}
