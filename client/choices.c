#include "client/choices.h"

#include "client/json.h"

#include <string.h>

#define PLAIN_IN_SHELL "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._,:/+-"

static void add_quoted(struct text *out, const char *value)
{
    if (strspn(value, PLAIN_IN_SHELL) == strlen(value)) {
        text_add(out, "%s", value);
        return;
    }
    /* A control character is shown as \x09 or the like, which a shell reads back only within $'...'. */
    AUTO_TEXT struct text visible = {0};
    text_append_visible(&visible, value, strlen(value), ESCAPE_ALL);
    bool has_escapes = !same(visible.bytes, value);
    text_add(out, has_escapes ? "$'" : "'");
    for (const char *at = value; *at; at++) {
        if (*at == '\'' && !has_escapes)
            text_add(out, "'\\''");
        else
            text_add(out, "%s%c", has_escapes && strchr("'\\", *at) ? "\\" : "", *at);
    }
    text_add(out, "'");
}

void add_option_text(struct text *out, const struct option *option, const char *value)
{
    text_add(out, "--%s", option->name);
    if (!option->value)
        return;
    text_add(out, starts_with(value, "--") ? "=" : " ");
    if (*value)
        add_quoted(out, value);
    else
        text_add(out, "%s", option->value);
}

const struct option *option_for_parameter(const struct invocation *invocation, const char *name,
                                          size_t length)
{
    AUTO_FREE char *target = string_of("?%.*s", (int)length, name);
    return command_option_for(invocation->command, target);
}

static json_t *choice_line(const struct invocation *invocation, const json_t *choice)
{
    AUTO_TEXT struct text line = {0};
    AUTO_TEXT struct text replaced = {0};
    text_add(&line, " ");
    json_t *parameters = json_object_get(choice, "parameters");
    const char *name;
    const json_t *unused;
    json_object_foreach (parameters, name, unused) {
        const struct option *option = option_for_parameter(invocation, name, strlen(name));
        if (!option)
            return NULL;
        text_add(&line, " ");
        add_option_text(&line, option, member_text(parameters, name));
        if (option_given(invocation, option->name) && option->type != OPTION_NAMES)
            text_add(&replaced, "%s --%s", replaced.length ? " and" : ", in place of your", option->name);
    }
    /* The meaning is a comment, so that the whole line can be pasted. */
    text_add(&line, "  # if %s%s", member_text(choice, "meaning"), replaced.length ? replaced.bytes : "");
    return json_string(line.bytes);
}

json_t *choice_lines(const struct invocation *invocation, const json_t *answer)
{
    json_t *lines = json_array();
    size_t i;
    const json_t *choice;
    json_array_foreach (json_object_get(answer, "choices"), i, choice)
        json_array_append_new(lines, choice_line(invocation, choice));
    if (json_array_size(lines) > 0)
        json_array_insert_new(lines, 0,
                              json_string(member_is_set(answer, "code")
                                              ? "To settle it, repeat the command with:"
                                              : "To read it otherwise, repeat the command with:"));
    return lines;
}
