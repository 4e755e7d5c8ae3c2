#include "client/route.h"

#include "client/confirm.h"
#include "client/request.h"
#include "client/table.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

/* Without an answer, each name in braces stands for the next argument. */
static const char *filled(const struct invocation *invocation, const char *pattern, const json_t *answer)
{
    AUTO_TEXT struct text text = {0};
    size_t next = 0;
    for (const char *at = pattern; *at; at++) {
        if (*at != '{') {
            text_append(&text, at, 1);
            continue;
        }
        const char *name = string_of("%.*s", (int)strcspn(at + 1, "}"), at + 1);
        text_add(&text, "%s",
                 isdigit((unsigned char)*name) ? invocation->arguments[*name - '1']
                 : answer                      ? member_text(answer, name)
                                               : invocation->arguments[next++]);
        at += strlen(name) + 1;
    }
    return text_keep(&text);
}

struct call route_call(struct invocation *invocation, const json_t *body)
{
    const char *route = invocation->command->route;
    const char *method = string_of("%.*s", (int)strcspn(route, " "), route);
    const char *path = filled(invocation, route + strlen(method) + 1, NULL);
    bool erases_rows = starts_with(route, "DELETE /v1/datasets/");
    return (struct call){method, with_query_options(invocation, path), body,
                         .repeatable = !is_among(method, "DELETE POST"), .slow = erases_rows};
}

json_t *api_route(struct invocation *invocation, const json_t *body, long *status)
{
    const struct call call = route_call(invocation, body);
    return api_json(invocation, &call, status);
}

static const char *cell_of(const json_t *object, const struct column *column)
{
    return (column->describe ? column->describe : describe_values)(object, column->key);
}

void run_list(struct invocation *invocation)
{
    json_auto_t *answer = api_list(invocation, route_call(invocation, NULL).path);
    if (printed_as_json(invocation, answer))
        return;
    const struct column *columns = invocation->command->columns;
    struct table table = {0};
    for (const struct column *column = columns; column->title; column++)
        table_add(&table, column->title);
    table_end_heading(&table);
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_iter_value(json_object_iter(answer)), i, entry)
        for (const struct column *column = columns; column->title; column++)
            table_add(&table, cell_of(entry, column));
    table_print(&table);
}

void print_facts(const struct invocation *invocation, const json_t *answer)
{
    if (printed_as_json(invocation, answer))
        return;
    struct table table = {.columns = 2};
    for (const struct column *column = invocation->command->columns; column->title; column++)
        table_add_fact(&table, column->title, cell_of(answer, column));
    table_print(&table);
}

void run_show(struct invocation *invocation)
{
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    print_facts(invocation, answer);
}

void run_download(struct invocation *invocation)
{
    if (option_given(invocation, "json"))
        fail_usage(invocation, "This answer is not JSON, so leave out --json.");
    const struct call call = route_call(invocation, NULL);
    AUTO_TEXT struct text answer = api_text(invocation, &call, NULL);
    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, answer.bytes, answer.length, ESCAPE_KEEP_LINES);
    const struct text *out = isatty(STDOUT_FILENO) ? &visible : &answer;
    if (out->length > 0)
        fwrite(out->bytes, 1, out->length, stdout);
}

void run_change(struct invocation *invocation)
{
    const struct command *command = invocation->command;
    if (command->asks)
        confirm(invocation, invocation->arguments[0], "%s", filled(invocation, command->asks, NULL));
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "%s", filled(invocation, command->done, answer));
}
