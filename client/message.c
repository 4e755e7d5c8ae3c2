#include "client/message.h"

#include "client/describe.h"

#include <string.h>

#define PLAIN_IN_SHELL "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._,:/+-"

static const char *quoted(const char *value)
{
    if (strspn(value, PLAIN_IN_SHELL) == strlen(value))
        return value;
    /* A control character is shown as \x09 or the like, which a shell reads back only within $'...'. */
    bool has_escapes = !same(visible(value), value);
    AUTO_TEXT struct text inner = {0};
    for (const char *at = value; *at; at++) {
        if (*at == '\'' && !has_escapes)
            text_add(&inner, "'\\''");
        else
            text_add(&inner, "%s%c", has_escapes && strchr("'\\", *at) ? "\\" : "", *at);
    }
    return string_of("%s'%s'", has_escapes ? "$" : "", inner.bytes);
}

/* Such as --sheet 'May 2026', or the option alone if it takes no value or is given none. */
static const char *option_with(const struct option *option, const char *value)
{
    if (!option->value || !*value)
        return string_of("--%s", option->name);
    return string_of("--%s%c%s", option->name, starts_with(value, "--") ? '=' : ' ', quoted(value));
}

static const struct option *option_for_parameter(const struct invocation *invocation, const char *name)
{
    return option_for(invocation->options, string_of("?%s", name));
}

static bool is_inside(const char *pointer, const char *target)
{
    return starts_with(pointer, target) && (!pointer[strlen(target)] || pointer[strlen(target)] == '/');
}

/* The pointer as it was before the options' part of the body was moved. */
static const char *unmoved(const struct invocation *invocation, const char *pointer)
{
    const char *place;
    const json_t *origin;
    json_object_foreach (invocation->moved, place, origin)
        if (is_inside(pointer, place))
            return string_of("%s%s", json_string_value(origin), pointer + strlen(place));
    return pointer;
}

const struct option *option_behind(const struct invocation *invocation, const char *pointer)
{
    const char *amount = string_of("%s/epsilon", unmoved(invocation, pointer));
    const struct option *wanted = NULL;
    for (const struct option *option = invocation->options; option->name; option++) {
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
        const char *pointer = string_of("%.*s%s", (int)length, place, field);
        if (length == 0 || place[length] == '/' || !place[length])
            option = option_behind(invocation, pointer);
        if (option && length > 0 && !same(strrchr(option->target, '/'), strrchr(field, '/')))
            option = NULL;
    }
    /* A setting to change may be another command's. */
    bool is_elsewhere = json_object_get(part, "value") && !option_for(invocation->options, field);
    for (const struct command *other = NULL; is_elsewhere && !option && (other = command_after(other));)
        option = option_for(options_of(other->groups, other->route), field);
    /* Within an option that holds JSON, the API's names are the user's own. */
    return option && option->type != OPTION_JSON ? option : NULL;
}

static const char *template_text(const struct invocation *invocation, const json_t *parts, const char *place,
                                 const char *otherwise)
{
    const char *text = parts ? "" : otherwise;
    EACH (part, parts) {
        const struct option *option = json_object_get(part, "field")
                                          ? option_for_field(invocation, place, part)
                                          : option_for_parameter(invocation, member_text(part, "parameter"));
        if (option || !member_is_set(part, "http"))
            text = joined(text, "",
                          option ? option_with(option, describe(part, "value")) : member_text(part, "text"));
    }
    return text;
}

const char *problem_text(const struct invocation *invocation, const json_t *problem)
{
    return template_text(invocation, json_object_get(problem, "template"), member_text(problem, "pointer"),
                         member_text(problem, "detail"));
}

const char *choice_line(const struct invocation *invocation, const json_t *choice)
{
    const char *line = " ";
    const char *replaced = "";
    json_t *parameters = json_object_get(choice, "parameters");
    const char *name;
    const json_t *unused;
    json_object_foreach (parameters, name, unused) {
        const struct option *option = option_for_parameter(invocation, name);
        if (!option)
            return "";
        line = string_of("%s %s", line, option_with(option, member_text(parameters, name)));
        if (option_given(invocation, option->name) && option->type != OPTION_NAMES)
            replaced =
                string_of("%s%s --%s", replaced, *replaced ? " and" : ", in place of your", option->name);
    }
    /* The meaning is a comment, so that the whole line can be pasted. */
    return string_of("%s  # if %s%s", line, member_text(choice, "meaning"), replaced);
}

void advise_on_choices(const struct invocation *invocation, const json_t *problem)
{
    size_t offered = 0;
    EACH (choice, json_object_get(problem, "choices")) {
        const char *line = choice_line(invocation, choice);
        if (*line && offered++ == 0)
            advise("To settle it, repeat the command with:");
        if (*line)
            advise("%s", line);
    }
}

void print_warnings(const struct invocation *invocation, const json_t *answer)
{
    EACH (warning, json_object_get(answer, "warnings")) {
        const json_t *parts = json_array_get(json_object_get(answer, "warning_templates"), warning_at);
        warn("%s", template_text(invocation, parts, "", describe_first(warning, 0)));
    }
}
