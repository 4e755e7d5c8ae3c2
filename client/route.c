#include "client/route.h"

#include "client/confirm.h"
#include "client/request.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Without an answer, each name in braces stands for the next argument. */
static struct text filled(const struct invocation *invocation, const char *pattern, const json_t *answer)
{
    struct text text = {0};
    size_t next = 0;
    text_append(&text, "", 0);
    for (const char *at = pattern; *at; at++) {
        if (*at != '{') {
            text_append(&text, at, 1);
            continue;
        }
        AUTO_FREE char *name = string_of("%.*s", (int)strcspn(at + 1, "}"), at + 1);
        text_add(&text, "%s",
                 isdigit((unsigned char)*name) ? invocation->arguments[*name - '1']
                 : answer                      ? member_text(answer, name)
                                               : invocation->arguments[next++]);
        at += strlen(name) + 1;
    }
    return text;
}

struct call route_call(struct invocation *invocation, const json_t *body)
{
    struct text *route = &invocation->route;
    text_release(route);
    *route = filled(invocation, invocation->command->route, NULL);
    query_add_options(invocation, NULL, route);
    char *space = strchr(route->bytes, ' ');
    *space = '\0';
    bool deletes = same(route->bytes, "DELETE");
    bool erases_rows = deletes && starts_with(space + 1, "/v1/datasets/");
    return (struct call){route->bytes, space + 1, body, .repeatable = !deletes && !same(route->bytes, "POST"),
                         .slow = erases_rows};
}

json_t *api_route(struct invocation *invocation, const json_t *body, long *status)
{
    const struct call call = route_call(invocation, body);
    return api_json(invocation, &call, status);
}

static char *cell_of(const json_t *object, const struct column *column)
{
    return column->describe ? column->describe(object, column->key)
                            : describe_values(json_object_get(object, column->key));
}

void run_list(struct invocation *invocation)
{
    json_auto_t *answer = api_list(invocation, route_call(invocation, NULL).path);
    if (printed_as_json(invocation, answer))
        return;
    const struct column *columns = invocation->command->columns;
    struct table table = {.has_heading = true};
    while (columns[table.columns].title)
        table_add(&table, columns[table.columns++].title);
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_iter_value(json_object_iter(answer)), i, entry)
        for (const struct column *column = columns; column->title; column++)
            table_take(&table, cell_of(entry, column));
    table_print(&table);
}

void print_facts(const struct invocation *invocation, const json_t *answer)
{
    if (printed_as_json(invocation, answer))
        return;
    struct table table = {.columns = 2};
    for (const struct column *column = invocation->command->columns; column->title; column++)
        table_add_described(&table, column->title, cell_of(answer, column));
    table_print(&table);
}

void run_show(struct invocation *invocation)
{
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    print_facts(invocation, answer);
}

void run_change(struct invocation *invocation)
{
    const struct command *command = invocation->command;
    AUTO_TEXT struct text question = filled(invocation, command->asks ? command->asks : "", NULL);
    if (command->asks)
        confirm(invocation, invocation->arguments[0], "%s", question.bytes);
    json_auto_t *answer = api_route(invocation, NULL, NULL);
    AUTO_TEXT struct text done = filled(invocation, command->done, answer);
    if (!printed_as_json(invocation, answer))
        print_line(stdout, "%s", done.bytes);
}
