#include "client/message.h"

#include "client/describe.h"
#include "client/fail.h"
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

/* Such as --sheet 'May 2026'. An empty value is left for the user to fill in. */
static void add_option_text(struct text *out, const struct option *option, const char *value)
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

static const struct option *option_for_parameter(const struct invocation *invocation, const char *name)
{
    AUTO_FREE char *target = string_of("?%s", name);
    return command_option_for(invocation->command, target);
}

static bool is_inside(const char *pointer, const char *target)
{
    return starts_with(pointer, target) && (!pointer[strlen(target)] || pointer[strlen(target)] == '/');
}

/* The pointer as it was before the options' part of the body was moved. */
static char *unmoved(const struct invocation *invocation, const char *pointer)
{
    const char *place;
    const json_t *origin;
    json_object_foreach (invocation->moved, place, origin)
        if (is_inside(pointer, place))
            return string_of("%s%s", json_string_value(origin), pointer + strlen(place));
    return string_of("%s", pointer);
}

const struct option *option_behind(const struct invocation *invocation, const char *sent_pointer)
{
    AUTO_FREE char *pointer = unmoved(invocation, sent_pointer);
    AUTO_FREE char *amount = string_of("%s/epsilon", pointer);
    const struct option *option;
    const struct option *wanted = NULL;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++) {
        if (!starts_with(option->target, "/") || !is_inside(amount, option->target))
            continue;
        if (option_given(invocation, option->name))
            return option;
        if (!option_given(invocation, "file") && option->type != OPTION_JSON)
            wanted = option;
    }
    return wanted;
}

/* A field may be named by the end of its pointer, so it is looked for from the fault's place outwards. */
static const struct option *option_for_field(const struct invocation *invocation, const char *place,
                                             const json_t *part)
{
    const char *field = member_text(part, "field");
    const struct option *option = NULL;
    for (size_t length = strlen(place) + 1; length-- > 0 && !option;) {
        AUTO_FREE char *pointer = string_of("%.*s%s", (int)length, place, field);
        if (length == 0 || place[length] == '/' || !place[length])
            option = option_behind(invocation, pointer);
        if (option && length > 0 && !same(strrchr(option->target, '/'), strrchr(field, '/')))
            option = NULL;
    }
    /* A setting to change may be another command's. */
    for (const struct command *const *other = COMMANDS; *other && !option; other++)
        if (json_object_get(part, "value") && !command_option_for(invocation->command, field))
            option = command_option_for(*other, field);
    /* Within an option that holds JSON, the API's names are the user's own. */
    return option && option->type != OPTION_JSON ? option : NULL;
}

static char *template_text(const struct invocation *invocation, const json_t *parts, const char *place,
                           const char *otherwise)
{
    struct text text = {0};
    text_add(&text, "%s", parts ? "" : otherwise);
    size_t i;
    const json_t *part;
    json_array_foreach (parts, i, part) {
        const struct option *option = json_object_get(part, "field")
                                          ? option_for_field(invocation, place, part)
                                          : option_for_parameter(invocation, member_text(part, "parameter"));
        AUTO_FREE char *value = describe_values(json_object_get(part, "value"));
        if (option && *value)
            add_option_text(&text, option, value);
        else if (option)
            text_add(&text, "--%s", option->name);
        else if (!member_is_set(part, "http"))
            text_add(&text, "%s", member_text(part, "text"));
    }
    return text.bytes;
}

char *problem_text(const struct invocation *invocation, const json_t *problem)
{
    return template_text(invocation, json_object_get(problem, "template"), member_text(problem, "pointer"),
                         member_text(problem, "detail"));
}

json_t *choice_line(const struct invocation *invocation, const json_t *choice)
{
    AUTO_TEXT struct text line = {0};
    AUTO_TEXT struct text replaced = {0};
    text_add(&line, " ");
    json_t *parameters = json_object_get(choice, "parameters");
    const char *name;
    const json_t *unused;
    json_object_foreach (parameters, name, unused) {
        const struct option *option = option_for_parameter(invocation, name);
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
        json_array_insert_new(lines, 0, json_string("To settle it, repeat the command with:"));
    return lines;
}

void print_warnings(const struct invocation *invocation, const json_t *answer)
{
    size_t i;
    const json_t *each;
    json_array_foreach (json_object_get(answer, "warnings"), i, each) {
        const json_t *parts = json_array_get(json_object_get(answer, "warning_templates"), i);
        AUTO_FREE char *text =
            template_text(invocation, parts, "", json_is_string(each) ? json_string_value(each) : "");
        warn("%s", text);
    }
}
